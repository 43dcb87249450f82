namespace CpEngine.Models.Plants;

/// <summary>States that the jobs pass some machines in one order.</summary>
internal sealed class SharedOrders(Model model, TaskVariables tasks, MachineRules machines)
{
    public void Add(Line line)
    {
        if (line is { Machines.Length: > 1, Jobs.Length: > 1 })
        {
            var names = string.Join(", ", line.Machines.Select(machine => $"'{machine.Name}'"));
            model.AddSameOrder(
                [.. line.Machines.Select(machine => ByJob(machine, line.Jobs))], $"the jobs pass {names} in one order");
        }
    }

    /// <summary>
    /// A sequence with one interval for each job. Where the machine's own is not that, a second one is.
    /// </summary>
    TaskSequence ByJob(ResourceData machine, JobData[] jobs)
    {
        var (own, modes) =
            (machines.SequenceOf(machine), machine.Users.ToLookup(user => user.Mode.Task.Job, user => user.Mode));
        var visits = Array.ConvertAll(jobs, job => Visit(machine, job, [.. modes[job]]));
        return visits.SequenceEqual(own.Tasks) ? own : model.AddSequence(visits, name: $"{own}, by job");
    }

    /// <summary>The interval of a job on a machine, given the modes of its one task that run there.</summary>
    IntervalVar Visit(ResourceData machine, JobData job, ModeData[] modes)
    {
        var name = $"job {job.Name} on {machine.Name}";
        if (modes.Length <= 1)
        {
            return modes is [var only] ? tasks[only] : model.NewInterval(name, 0, presence: BoolVar.False);
        }

        var task = modes[0].Task;
        if (modes.Length == task.Modes.Count(mode => mode.IsAllowed))
        {
            return tasks[task];
        }

        var visit = model.NewElasticInterval(name, presence: model.NewBoolVar(name));
        model.Add(
            new Alternative(visit, modes.Select(mode => tasks[mode])),
            $"'{task.Name}' passes '{machine.Name}' in some modes");
        tasks.Followers.Add((table, start) =>
        {
            start.SetAbsent(visit);
            if (Array.Exists(modes, table.Runs))
            {
                TaskVariables.Place(start, visit, table[task].Start, table[task].End);
            }
        });
        return visit;
    }
}
