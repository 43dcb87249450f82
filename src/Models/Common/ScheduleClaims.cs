using static CpEngine.Models.ScheduleChecker;

namespace CpEngine.Models;

/// <summary>Compares what a valid schedule says about itself with what its tasks give.</summary>
internal static class ScheduleClaims
{
    public static IEnumerable<string> Faults(SchedulingModel model, Schedule schedule, Placement[] placements)
    {
        if (schedule.Status == SolveStatus.Infeasible)
        {
            yield return "The status is infeasible, yet the schedule is valid.";
        }

        foreach (var (index, claim) in schedule.Objectives.Index())
        {
            if (Array.Find(model.Offered, definition => definition.Name == claim.Name) is not { Score: { } score } definition)
            {
                yield return $"The model has no objective '{claim.Name}'.";
                continue;
            }

            var value = definition.Scale.ToDecimal(score(placements));
            if (claim.Value is { } stated && stated != value)
            {
                yield return $"The {claim.Name} is {Number(value)}, not {Number(stated)}.";
            }
            else if (claim.Bound is { } bound && index == 0 && (definition.IsMaximized ? bound < value : bound > value))
            {
                yield return $"The bound {Number(bound)} on the {claim.Name} excludes this very schedule, which reaches {Number(value)}.";
            }
            else if (claim.Bound is { } open && open != value && schedule.Status == SolveStatus.Optimal)
            {
                yield return $"The status is optimal, but the {claim.Name} is {Number(value)} and its bound {Number(open)}.";
            }
        }

        var actual = model.Present(placements);
        foreach (var claim in schedule.Measures)
        {
            if (actual.Measures.FirstOrDefault(measure => measure.Name == claim.Name) is { } measure && measure.Value != claim.Value)
            {
                yield return $"The figure '{claim.Name}' is {Number(measure.Value)}, not {Number(claim.Value)}.";
            }
        }

        if (!schedule.LostQualifications.IsEmpty && !schedule.LostQualifications.ToHashSet().SetEquals(actual.LostQualifications))
        {
            yield return "The lost qualifications that are listed are not those that the schedule loses.";
        }
    }
}
