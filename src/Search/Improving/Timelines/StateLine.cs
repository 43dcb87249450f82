namespace CpEngine.Improving;

/// <summary>Tasks overlap only if they have the same state. A task adds blocks where there are none yet.</summary>
internal sealed class StateLine(Oven oven) : BlockLine
{
    readonly long longestChangeover = oven.Changeovers?.Cast<long>().DefaultIfEmpty().Max() ?? 0;

    /// <summary>The positions at which blocks were added, with -1 before those of each task.</summary>
    readonly Stack<int> added = new();

    public override bool Fit(int member, ref long start, ref long end, long least, long most)
    {
        var (state, until) = (oven.Families[member], end);
        for (var i = FirstAfter(start - longestChangeover); i < Blocks.Count; i++, Steps++)
        {
            var block = Blocks[i];
            if (block.Start >= until + longestChangeover)
            {
                break;
            }

            if (block.State != state && block.Start < until + oven.Changeover(state, block.State))
            {
                start = Math.Max(start, block.End + oven.Changeover(block.State, state));
                until = Math.Max(until, start + least);
            }
        }

        return true;
    }

    public override void Place(int member, long start, long end)
    {
        added.Push(-1);
        for (var i = FirstAfter(start); start < end; start = Blocks[i++].End, Steps += 4)
        {
            if (i == Blocks.Count || Blocks[i].Start > start)
            {
                var until = i == Blocks.Count ? end : Math.Min(end, Blocks[i].Start);
                Blocks.Insert(i, new(start, until, oven.Families[member], 0));
                added.Push(i);
            }
        }
    }

    public override void Undo(int member)
    {
        while (added.Pop() is >= 0 and var position)
        {
            Blocks.RemoveAt(position);
        }
    }
}
