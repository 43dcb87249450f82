using static CpEngine.Models.ScheduleChecker;

namespace CpEngine.Models;

/// <summary>Compares what a valid schedule says about itself with what its tasks give.</summary>
internal static class ScheduleClaims
{
    /// <param name="model">The model of the problem.</param>
    /// <param name="schedule">The claims.</param>
    /// <param name="placements">Where it puts each task of the problem.</param>
    /// <param name="given">Its entry for each task of the problem, if it has one.</param>
    /// <param name="time">Writes a moment.</param>
    public static IEnumerable<string> Faults(
        SchedulingModel model,
        Schedule schedule,
        Placement[] placements,
        ScheduledTask?[] given,
        Func<decimal, string> time)
    {
        var actual = model.Present(placements);
        return Outcome(model, schedule, placements)
            .Concat(Measures(schedule, actual))
            .Concat(given.Zip(actual.Tasks).SelectMany(task => Details(task.First, task.Second, time)))
            .Concat(Machines(schedule, actual))
            .Concat(Resources(schedule, actual, given))
            .Concat(Losses(schedule, actual, time))
            .Concat(Plants.PlantClaims.Faults(schedule, actual, given));
    }

    static IEnumerable<string> Outcome(SchedulingModel model, Schedule schedule, Placement[] placements)
    {
        if (schedule.Status == SolveStatus.Infeasible)
        {
            yield return "The status is infeasible, yet the schedule is valid.";
        }
        else if (schedule.Conflict is not null)
        {
            yield return "A conflict is listed, yet the schedule is valid.";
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
    }

    static IEnumerable<string> Measures(Schedule schedule, Schedule actual)
    {
        foreach (var claim in schedule.Measures)
        {
            if (actual.Measures.FirstOrDefault(measure => measure.Name == claim.Name) is { } measure && measure.Value != claim.Value)
            {
                yield return $"The figure '{claim.Name}' is {Number(measure.Value)}, not {Number(claim.Value)}.";
            }
        }
    }

    /// <summary>Charts and tables are drawn from these. One that is left out claims nothing.</summary>
    static IEnumerable<string> Details(ScheduledTask? claim, ScheduledTask actual, Func<decimal, string> time)
    {
        if (claim is null)
        {
            return [];
        }

        string?[] faults =
        [
            claim.Group is null || actual.Group is null || claim.Group == actual.Group
                ? null
                : $"Task '{actual.Name}' belongs to '{actual.Group}', not '{claim.Group}'.",
            claim.Release > 0 || actual.Release is not null
                ? Differs("release", claim.Release, actual.Release, time)
                : null,
            Differs("due time", claim.Due, actual.Due, time),
            Differs("deadline", claim.Deadline, actual.Deadline, time),
            claim.Setup == 0 ? null : Differs("setup", claim.Setup, actual.Setup, Number),
        ];
        return faults.OfType<string>();

        string? Differs(string what, decimal? stated, decimal? real, Func<decimal, string> write) =>
            stated is not { } value || value == real ? null
            : real is { } known ? $"The {what} of task '{actual.Name}' is {write(known)}, not {write(value)}."
            : $"Task '{actual.Name}' has no {what}, though {write(value)} is listed.";
    }

    /// <summary>Another program may leave idle machines out, and call a problem's only machine what it likes.</summary>
    static IEnumerable<string> Machines(Schedule schedule, Schedule actual) =>
        schedule.Machines.IsEmpty || actual.Machines.Length < 2 ? [] :
        [
            .. schedule.Machines.Except(actual.Machines).Select(name => $"The problem has no machine '{name}'."),
            .. actual.Tasks.Select(task => task.Machine).OfType<string>().Except(schedule.Machines)
                .Select(name => $"The machine '{name}' is in use, but is not listed."),
        ];

    static IEnumerable<string> Resources(Schedule schedule, Schedule actual, ScheduledTask?[] given)
    {
        if (schedule.Resources.IsEmpty)
        {
            yield break;
        }

        foreach (var name in actual.Resources.Select(NameOf).Except(schedule.Resources.Select(NameOf)))
        {
            yield return $"The resource '{name}' is not listed.";
        }

        // Demands follow the schedule's order of tasks, which need not be the problem's.
        var positions = new Dictionary<ScheduledTask, int>(ReferenceEqualityComparer.Instance);
        foreach (var (position, task) in given.Index().Where(entry => entry.Item is not null))
        {
            positions[task!] = position;
        }

        var byName = actual.Resources.ToLookup(NameOf);
        foreach (var claim in schedule.Resources)
        {
            if (byName[claim.Name].FirstOrDefault() is not { } resource)
            {
                yield return $"The problem has no resource '{claim.Name}'.";
            }
            else if (!claim.Capacity.SequenceEqual(resource.Capacity))
            {
                yield return $"The capacity that is listed for '{claim.Name}' is not the problem's.";
            }
            else if (!claim.Demands.SequenceEqual(schedule.Tasks.Select(task => resource.Demands[positions[task]])))
            {
                yield return $"The demands that are listed for '{claim.Name}' are not the problem's.";
            }
            else if (!claim.Load.IsEmpty && !resource.Load.IsEmpty && !claim.Load.SequenceEqual(resource.Load))
            {
                yield return $"The load that is listed for '{claim.Name}' is not what its tasks give.";
            }
        }

        static string NameOf(ResourceProfile resource) => resource.Name;
    }

    static IEnumerable<string> Losses(Schedule schedule, Schedule actual, Func<decimal, string> time)
    {
        var unlisted = actual.LostQualifications.ToHashSet();
        foreach (var loss in schedule.LostQualifications.Where(loss => !unlisted.Remove(loss)))
        {
            yield return $"The lost qualifications list {Text(loss)}, which is repeated or does not happen.";
        }

        if (schedule.ListsLosses && actual.LostQualifications.Where(unlisted.Contains).ToList() is [_, ..] missing)
        {
            var count = missing.Count == 1 ? "1 loss is" : $"{missing.Count} losses are";
            yield return $"{count} missing from the lost qualifications: {string.Join("; ", missing.Select(Text))}.";
        }

        string Text(LostQualification loss) => $"family {loss.Family} on machine {loss.Machine} at {time(loss.Time)}";
    }
}
