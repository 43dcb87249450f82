namespace CpEngine.Models.Plants;

/// <summary>
/// Accounts for all the time from a job's release to its end. It walks back from the job's last task, each time along
/// the link that let the task start last, and puts each wait down to what stood in the way.
/// </summary>
internal sealed class CriticalPath(Timetable table, PlantWords words)
{
    /// <summary>A sentence names no more of the tasks that had a machine.</summary>
    const int MaxNamed = 3;

    readonly Obstacles obstacles = new(table);

    /// <summary>The delays of a job that runs, in order of time.</summary>
    public IEnumerable<Delay> Of(JobData job)
    {
        var tasks = job.Tasks.FindAll(task => table[task].IsScheduled);
        var release = Math.Min(job.Release, tasks.Min(task => table[task].Start));
        List<(TaskData Task, List<Obstacle> Parts)> path = [];
        HashSet<TaskData> seen = [];
        var task = tasks.MaxBy(task => (table[task].End, table[task].Start));
        for (var cursor = table[task!].End; task is not null;)
        {
            seen.Add(task);
            var start = table[task].Start;
            var link = task.Incoming.Where(link => table[link.From].IsScheduled).MaxBy(ReadyAfter);
            var ready = Math.Clamp(link is null ? release : ReadyAfter(link), release, start);
            List<Obstacle> parts = [.. Waits(task, ready, start), .. Progress(task, cursor)];
            path.Add((task, parts));
            if (ready == release)
            {
                break;
            }

            // A task of another job, or one that a negative lag puts later, ends the walk.
            cursor = Math.Min(ready, Anchor(link!));
            var goesOn = link!.From.Job == job && table[link.From].Start <= cursor && !seen.Contains(link.From);
            parts.Insert(
                0, new(goesOn ? cursor : release, ready, DelayCause.Link, link.From.Name, goesOn ? "after" : "for"));
            task = goesOn ? link.From : null;
        }

        path.Reverse();
        return path.SelectMany(step => step.Parts.Where(part => part.End > part.Start).OrderBy(part => part.Start)
            .GroupBy(part => (part.Cause, part.Subject, part.Cause == DelayCause.Machine ? null : part.Detail))
            .Select(parts => Sum(job, step.Task, [.. parts])));
    }

    /// <summary>
    /// Gives the parts of some gaps that obstacles cover, and leaves the rest. Both are in order of time.
    /// </summary>
    static List<Obstacle> Cover(List<(long Start, long End)> gaps, IEnumerable<Obstacle> obstacles)
    {
        var (covered, waiting) = (new List<Obstacle>(), new Stack<(long Start, long End)>(Enumerable.Reverse(gaps)));
        gaps.Clear();
        foreach (var obstacle in obstacles)
        {
            while (waiting.TryPeek(out var gap) && gap.Start < obstacle.End)
            {
                waiting.Pop();
                var (from, to) = (Math.Clamp(obstacle.Start, gap.Start, gap.End), Math.Min(gap.End, obstacle.End));
                gaps.AddRange(from > gap.Start ? [(gap.Start, from)] : []);
                covered.AddRange(to > from ? [obstacle with { Start = from, End = to }] : []);
                if (to < gap.End)
                {
                    waiting.Push((to, gap.End));
                }
            }
        }

        gaps.AddRange(waiting);
        return covered;
    }

    long Anchor(LinkData link) => link.IsFromStart ? table[link.From].Start : table[link.From].End;

    long ReadyAfter(LinkData link) => Anchor(link) + link.Min - (link.IsToStart ? 0 : table[link.To].Length);

    /// <summary>A task's work, its pauses and its holding on, up to a time.</summary>
    List<Obstacle> Progress(TaskData task, long until)
    {
        var (start, done) = (table[task].Start, Math.Min(until, table.DoneAt(task)));
        List<(long Start, long End)> work = [(start, done)];
        List<Obstacle> parts =
            [new(done, until, DelayCause.Other, null, "holding its resources after its work is done")];
        foreach (var use in table.ModeOf(task).Uses)
        {
            parts.AddRange(Cover(work, Obstacles.Closures(use.Resource, start, done)));
        }

        parts.AddRange(work.Select(stretch => new Obstacle(stretch.Start, stretch.End, DelayCause.Work, null)));
        return parts;
    }

    List<Obstacle> Waits(TaskData task, long ready, long start)
    {
        if (ready == start)
        {
            return [];
        }

        if (task is { Start: not null, HasBegun: false })
        {
            return [new(ready, start, DelayCause.Other, null, $"for {words.Time(start)}, to which it is pinned")];
        }

        List<(long Start, long End)> gaps = [(ready, start)];
        var parts = Cover(gaps, task.HasBegun ? [] :
            [new(ready, table.Plant.Now, DelayCause.Other, null, $"until now, {words.Time(table.Plant.Now)}")]);
        foreach (var list in obstacles.Of(task, ready, start))
        {
            parts.AddRange(Cover(gaps, list));
        }

        // A gap that is too short for the task is put down to the obstacle that ends it.
        var (next, mode) = (parts.ToDictionary(part => part.Start), table.ModeOf(task));
        foreach (var (from, to) in gaps)
        {
            parts.Add(next.TryGetValue(to, out var obstacle) && !(mode.Hours.Finish(from, mode.Duration) <= to)
                && !(obstacle.Cause == DelayCause.Shift && task.Given.Pauses)
                ? obstacle with { Start = from, End = to }
                : new(from, to, DelayCause.Other, null, "with its resources free, for the cost or another rule"));
        }

        return parts;
    }

    Delay Sum(JobData job, TaskData task, Obstacle[] parts)
    {
        var (first, length) = (parts[0], parts.Sum(part => part.End - part.Start));
        var waits = $"waits {words.Length(length)}";
        var text = first.Cause switch
        {
            DelayCause.Work => $"works for {words.Length(length)}, until {words.Time(parts[^1].End)}",
            DelayCause.Link => $"{waits} {first.Detail} '{first.Subject}'",
            DelayCause.Machine => $"{waits} for '{first.Subject}', which runs {Named(parts)}",
            DelayCause.Setup => $"{waits} while '{first.Subject}' is set up",
            DelayCause.Shift => $"{waits} while '{first.Subject}' is closed",
            DelayCause.Crew => $"{waits} for '{first.Subject}', of which too little is free",
            DelayCause.Material => $"{waits} for '{first.Subject}', which is short until {words.Time(parts[^1].End)}",
            _ => $"{waits} {first.Detail}",
        };
        var number = table.Plant.Units.Scale.ToDecimal(length);
        return new Delay(job.Name, task.Name, first.Cause, first.Subject, number, $"'{task.Name}' {text}");
    }

    static string Named(Obstacle[] parts)
    {
        var names = parts.Select(part => part.Detail).Distinct().ToArray();
        var listed = string.Join(", ", names.Take(MaxNamed).Select(name => $"'{name}'"));
        return names.Length > MaxNamed ? $"{listed} and {names.Length - MaxNamed} more" : listed;
    }
}
