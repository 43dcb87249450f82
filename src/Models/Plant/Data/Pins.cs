namespace CpEngine.Models.Plants;

/// <summary>Reads work in progress: a task that has begun, is done, or is pinned to a time or a machine.</summary>
internal static class Pins
{
    public static void Apply(PlantData plant, TaskData task)
    {
        var (given, owner) = (task.Given, task.Owner);
        PinModes(plant, task);
        task.Start = plant.Units.Moment(given.Start, owner, "start");
        task.End = plant.Units.Moment(given.End, owner, "finish");
        if (task is { Start: null, End: not null })
        {
            throw owner.Refuse("has an end but no start");
        }

        if (task.Start is not { } start)
        {
            return;
        }

        if (start < 0 || task.End < start)
        {
            throw owner.Refuse(start < 0
                ? $"starts at {given.Start}, before the plan's time 0"
                : $"ends at {given.End}, before its start at {given.Start}");
        }

        task.HasBegun = start < plant.Now;
        if (!task.HasBegun && task.End is null)
        {
            return;
        }

        var modes = Array.FindAll(task.Modes, mode => mode.IsAllowed);
        if (given.Machine is null && Array.Exists(modes, mode => mode.Station != modes[0].Station))
        {
            throw owner.Refuse("has begun or has an end, so it must name its machine");
        }

        Array.ForEach(modes, mode => mode.IsAllowed = mode == modes[0]);
        if (task.End is null)
        {
            // Work that has begun cannot be moved out of the way of a break, so it pauses.
            var done = modes[0].Hours.Finish(start, modes[0].Duration)
                ?? throw owner.Refuse("has begun, but its resources close for good before it is done");
            (task.End, task.MayEndLater) = given.Holds ? (Math.Max(done, plant.Now), true) : (done, false);
        }
    }

    static void PinModes(PlantData plant, TaskData task)
    {
        var (name, given) = (task.Given.Machine, task.Given);
        var machine = name is null ? null
            : plant.FindResource(name) ?? throw task.Owner.Refuse($"is pinned to an unknown machine, '{name}'");
        var pinned = Array.FindAll(task.Modes, mode => machine is null || mode.Needs(machine));
        var begun = Array.Find(pinned, mode => given.Start is not null && given.Modes[mode.Index] == given.BegunMode);
        Array.ForEach(task.Modes, mode => mode.IsAllowed = false);
        Array.ForEach(begun is null ? pinned : [begun], mode => mode.IsAllowed = true);
        if (pinned.Length == 0)
        {
            throw task.Owner.Refuse($"is pinned to '{name}', which none of its modes uses");
        }
    }
}
