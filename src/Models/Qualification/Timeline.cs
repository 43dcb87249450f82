namespace CpEngine.Models.Qualification;

/// <summary>
/// A schedule read machine by machine, and judged by the problem alone: its faults, its setups and the qualifications it loses.
/// </summary>
internal sealed class Timeline(QualificationProblem problem, Placement[] placements)
{
    // Jobs of length 0 can share a moment, and then only the first of them can have had time for a setup.
    readonly ILookup<int, int> jobsOn = Enumerable.Range(0, placements.Length)
        .OrderBy(job => (placements[job].Start, placements[job].End, -problem.Families[problem.FamilyOf[job]].Setup))
        .ToLookup(job => placements[job].Machine);

    /// <summary>The families that a machine runs, in order.</summary>
    public int[] Sequence(int machine) => [.. jobsOn[machine].Select(job => problem.FamilyOf[job])];

    /// <summary>The setup before each job.</summary>
    public long[] Setups()
    {
        var setups = new long[placements.Length];
        foreach (var (before, job) in Neighbours())
        {
            setups[job] = problem.FamilyOf[before] == problem.FamilyOf[job] ? 0 : problem.Families[problem.FamilyOf[job]].Setup;
        }

        return setups;
    }

    /// <summary>The qualifications that lapse before the makespan, earliest first.</summary>
    public IEnumerable<(int Family, int Machine, long Time)> Lost()
    {
        var lastStarts = new Dictionary<(int Family, int Machine), long>();
        foreach (var job in jobsOn.SelectMany(jobs => jobs))
        {
            lastStarts[(problem.FamilyOf[job], placements[job].Machine)] = placements[job].Start;
        }

        var makespan = Placement.Makespan(placements);
        return
            from family in Enumerable.Range(0, problem.Families.Length)
            where problem.JobCounts[family] > 0
            from machine in problem.Families[family].Machines
            let time = lastStarts.GetValueOrDefault((family, machine)) + problem.Families[family].Threshold
            where time < makespan
            orderby time, family, machine
            select (family, machine, time);
    }

    public void Check(ScheduleChecker check)
    {
        var lastStarts = new Dictionary<(int Family, int Machine), long>();
        foreach (var job in jobsOn.SelectMany(jobs => jobs))
        {
            var (index, placement) = (problem.FamilyOf[job], placements[job]);
            var family = problem.Families[index];
            var expiry = lastStarts.GetValueOrDefault((index, placement.Machine)) + family.Threshold;
            lastStarts[(index, placement.Machine)] = placement.Start;
            check.Lasts(job, family.Duration);
            if (!family.Machines.Contains(placement.Machine))
            {
                check.Fail($"Task {check.Name(job)} is on machine '{placement.Machine}', which is not qualified for family {index}.");
            }
            else if (placement.Start > expiry)
            {
                check.Fail($"Task {check.Name(job)} starts at {check.Time(placement.Start)}, "
                    + $"but machine '{placement.Machine}' lost its qualification for family {index} at {check.Time(expiry)}.");
            }
        }

        var setups = Setups();
        foreach (var (before, job) in Neighbours())
        {
            // An overlap of two jobs that have a length is reported with the machines.
            var (first, second) = (placements[before], placements[job]);
            if (second.Start < first.End + setups[job] && (second.Start >= first.End || second.Length == 0))
            {
                check.Fail($"Task {check.Name(job)} starts at {check.Time(second.Start)}, "
                    + $"but its setup after {check.Name(before)} ends at {check.Time(first.End + setups[job])}.");
            }
        }
    }

    IEnumerable<(int Before, int Job)> Neighbours() => jobsOn.SelectMany(jobs => jobs.Zip(jobs.Skip(1)));
}
