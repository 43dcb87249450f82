using System.Collections.Immutable;
using CpEngine.Extending;

namespace CpEngine.Models.Qualification;

/// <summary>
/// The paper's model: an interval for each job, an optional copy on each qualified machine, and a flow-time constraint on each machine.
/// A family's jobs start in order, as the machines' thresholds need.
/// </summary>
internal sealed class IntervalFormulation
{
    /// <summary>A deadline that the thresholds imply is stated only up to this, so that sums of ends cannot overflow.</summary>
    const long LatestDeadline = 1L << 36;

    readonly QualificationProblem problem;

    // The jobs of each family in order, and the copies of each job, in the order of its family's machines.
    readonly int[][] jobsOf;
    readonly IntervalVar[][] copies;

    public IntervalFormulation(Model model, QualificationProblem problem, QualificationOptions options)
    {
        (Model, this.problem, Plant) = (model, problem, Plant.Of(problem));
        jobsOf = JobsByFamily();
        copies = new IntervalVar[problem.TaskCount][];
        Jobs = [.. Enumerable.Range(0, problem.TaskCount).Select(NewJob)];
        Machines = [.. Enumerable.Range(0, Plant.Machines).Select(machine => NewMachine(machine, options.Rules))];

        // No optimum of the problem as it stands has a flow above jobs × horizon; the range is wider to leave room for side constraints.
        LossWeight = checked((Plant.Jobs * Plant.Horizon) + 1);
        var ends = Expr.Sum(Jobs.Select(job => job.End));
        Flow = model.NewIntVar("flow", 0, Math.Min(ends.UpperBound, Math.Max(LossWeight, Limits.MaxTime)));
        model.Add(Flow == ends, "the flow is the sum of the ends");
        model.Add(Flow == Expr.Sum(Machines.Select(machine => machine.Total)), "the flow is the sum over the machines");
        model.Add(Expr.Sum(Machines.Select(machine => machine.JobCount)) == Plant.Jobs, "the machines share the jobs");

        int[] families = [.. Enumerable.Range(0, Plant.Families).Where(family => Plant.Counts[family] > 0)];
        var makespan = families.Length == 0 ? 0 : Expr.Max(families.Select(family => Jobs[jobsOf[family][^1]].End));
        Array.ForEach(families, AddFamily);
        Losses = Expr.Sum(Machines.SelectMany((machine, index) => Model.AddThresholds(
            machine, Plant.Thresholds, makespan, boundsFlow: !options.UsesDocumentedSearch, $"machine {index}")));
        FlowFirst = (FlowWeight * Flow) + Losses;
        LossesFirst = (LossWeight * Losses) + Flow;
    }

    /// <summary>Finds itself again in a model that is being loaded.</summary>
    IntervalFormulation(ModelReader reader)
    {
        (Model, Machines) = (reader.Model, [.. reader.List(reader.Part<FlowTime>)]);
        var families = reader.List(
            () => new JobFamily(reader.Amount(), reader.Amount(), reader.Amount(), [.. reader.List(reader.Index)]));
        CodecReading.Expect(
            Machines.All(machine => machine.FamilyCounts.Count == families.Length),
            "Its machines have other families.");
        problem = new(Machines.Length, families, reader.List(reader.Index));
        Plant = Plant.Of(problem);
        (jobsOf, Jobs) = (JobsByFamily(), [.. reader.Exactly(problem.TaskCount, reader.Part<IntervalVar>)]);
        copies = [.. problem.FamilyOf.Select(
            family => reader.Exactly(Plant.MachinesFor[family].Length, reader.Part<IntervalVar>))];
        (Flow, Losses, LossWeight) = (reader.Part<IntVar>(), reader.Part<Expr>(), reader.Number());
        (FlowFirst, LossesFirst) = (reader.Part<Expr>(), reader.Part<Expr>());
    }

    public static Codec Codec => Codec.Of<IntervalFormulation>(
        "qualification.formulation", (writer, formulation) => formulation.Write(writer), reader => new(reader));

    public Model Model { get; }

    public Plant Plant { get; }

    public ImmutableArray<IntervalVar> Jobs { get; }

    public ImmutableArray<FlowTime> Machines { get; }

    public IntVar Flow { get; }

    public Expr Losses { get; }

    /// <summary>With this weight, one unit of flow outweighs all the losses.</summary>
    public long FlowWeight => Plant.Qualifications + 1;

    /// <summary>With this weight, one loss outweighs all the flow.</summary>
    public long LossWeight { get; }

    public Expr FlowFirst { get; }

    public Expr LossesFirst { get; }

    public IntervalVar? CopyOn(int job, int machine) =>
        Array.IndexOf(Plant.MachinesFor[problem.FamilyOf[job]], machine) is >= 0 and var index ? copies[job][index] : null;

    /// <summary>Whether the objectives put losses before flow.</summary>
    public bool PutsLossesFirst(IReadOnlyList<Objective> objectives) =>
        objectives is [var first, ..] && (first.Expression.Equals(Losses) || first.Expression.Equals(LossesFirst));

    public Placement[] Read(Solution solution) =>
    [
        .. Jobs.Select((job, index) =>
            Placement.Of(job, solution, Plant.MachinesFor[problem.FamilyOf[index]][Array.FindIndex(copies[index], solution.IsPresent)])),
    ];

    /// <summary>A solution's sequences, with no more idle time than the priority calls for.</summary>
    public Plan? ToPlan(Solution solution, bool lossesFirst)
    {
        var timeline = new Timeline(problem, Read(solution));
        return Plan.Of(Plant, [.. Enumerable.Range(0, Plant.Machines).Select(timeline.Sequence)], savesQualifications: lossesFirst);
    }

    public Assignment ToAssignment(Plan plan)
    {
        var (placements, used) = (new Placement[Plant.Jobs], new int[Plant.Families]);
        for (var machine = 0; machine < Plant.Machines; machine++)
        {
            foreach (var (family, start) in plan.Sequences[machine].Zip(plan.Starts[machine]))
            {
                placements[jobsOf[family][used[family]++]] = new Placement(start, start + Plant.Lengths[family], machine);
            }
        }

        var assignment = new Assignment(Model);
        Write(placements, assignment);
        return assignment;
    }

    /// <summary>
    /// Hands each family's placements to its jobs in order of start. If all are placed, it also sets the flows and counts.
    /// </summary>
    public void Write(Placement[] placements, Assignment assignment)
    {
        foreach (var jobs in jobsOf)
        {
            int[] placed = [.. jobs.Where(job => placements[job].IsScheduled)];
            foreach (var (job, placement) in placed.Zip(placed.Select(job => placements[job]).OrderBy(placement => placement.Start)))
            {
                assignment.Place(Jobs[job], placement.Start);
                if (CopyOn(job, placement.Machine) is { } copy)
                {
                    Array.ForEach(copies[job], other => assignment.Set(other.Presence, false));
                    assignment.Place(copy, placement.Start);
                }
            }
        }

        if (Array.TrueForAll(placements, placement => placement.IsScheduled))
        {
            WriteSums(placements, assignment);
        }
    }

    void WriteSums(Placement[] placements, Assignment assignment)
    {
        var jobsOn = Enumerable.Range(0, placements.Length).ToLookup(job => placements[job].Machine);
        assignment[Flow] = placements.Sum(placement => placement.End);
        foreach (var (index, machine) in Machines.Index())
        {
            assignment[machine.Total] = jobsOn[index].Sum(job => placements[job].End);
            assignment[machine.JobCount] = jobsOn[index].Count();
            foreach (var (family, count) in machine.FamilyCounts.Index())
            {
                assignment[count] = jobsOn[index].Count(job => problem.FamilyOf[job] == family);
            }
        }
    }

    IntervalVar NewJob(int job)
    {
        var family = problem.FamilyOf[job];
        var (name, length, machines) = ($"{job + 1}", Plant.Lengths[family], Plant.MachinesFor[family]);

        // Each start is within the threshold of an earlier one of its family, or of time 0.
        var latestEnd = ((Array.BinarySearch(jobsOf[family], job) + 1) * (Int128)Plant.Thresholds[family]) + length;
        var deadline = latestEnd <= LatestDeadline ? (long?)latestEnd : null;
        var interval = Model.NewInterval(name, length, deadline: deadline);
        copies[job] = machines.Length == 1
            ? [interval]
            : Array.ConvertAll(machines, machine => Model.NewOptionalInterval($"{name} on {machine}", length, deadline: deadline));
        if (machines.Length > 1)
        {
            Model.AddAlternative(interval, copies[job], $"job {name} runs on a qualified machine");
        }

        return interval;
    }

    FlowTime NewMachine(int machine, FlowTimeRules rules)
    {
        (IntervalVar Copy, int Family)[] jobs =
            [.. Plant.FamiliesOn[machine].SelectMany(family => jobsOf[family].Select(job => (CopyOn(job, machine)!, family)))];

        // A no-overlap passes over jobs of length 0, but here they too need their turn and their setup.
        foreach (var (instant, family) in jobs.Where(job => Plant.Lengths[job.Family] == 0))
        {
            foreach (var (other, otherFamily) in jobs.Where(job => job.Family > family || Plant.Lengths[job.Family] > 0))
            {
                var apart = (instant.End + Plant.Setups[otherFamily] <= other.Start) | (other.End + Plant.Setups[family] <= instant.Start);
                Model.Add(apart, $"machine {machine}");
            }
        }

        var setups = SetupTimes.ByFamily(jobs.Select(job => job.Family), Plant.Setups);
        return Model.AddFlowTime(jobs.Select(job => job.Copy), setups, rules, $"machine {machine}");
    }

    /// <summary>Shares a family's jobs among its machines, and orders them.</summary>
    void AddFamily(int family)
    {
        var (jobs, machines) = (jobsOf[family], Plant.MachinesFor[family]);
        var counts = machines.Select(machine => Machines[machine].FamilyCounts[family]);
        Model.Add(Expr.Sum(counts) == jobs.Length, $"the jobs of family {family} all run");
        for (var k = 1; k < jobs.Length; k++)
        {
            Model.Add(Jobs[jobs[k - 1]].Start <= Jobs[jobs[k]].Start, $"family {family} starts in order");
            if (k >= machines.Length)
            {
                // Of more jobs than machines, two share a machine.
                Model.Add(Jobs[jobs[k - machines.Length]].End <= Jobs[jobs[k]].Start, $"family {family} has {machines.Length} machines");
            }
        }
    }

    int[][] JobsByFamily()
    {
        var byFamily = Enumerable.Range(0, problem.TaskCount).ToLookup(job => problem.FamilyOf[job]);
        return [.. Enumerable.Range(0, Plant.Families).Select(family => byFamily[family].ToArray())];
    }

    void Write(ModelWriter writer)
    {
        writer.List(Machines, writer.Part);
        writer.List(problem.Families, family =>
        {
            Array.ForEach([family.Duration, family.Threshold, family.Setup], writer.Number);
            writer.List(family.Machines, machine => writer.Number(machine));
        });
        writer.List(problem.FamilyOf, family => writer.Number(family));
        writer.List(Jobs, writer.Part);
        Array.ForEach(copies, own => writer.List(own, writer.Part));
        Array.ForEach([Flow, Losses, FlowFirst, LossesFirst], writer.Part);
        writer.Number(LossWeight);
    }
}
