namespace CpEngine.Improving;

/// <summary>
/// Each block is a batch. Its first task decides its times, and later ones join it if those suit them.
/// </summary>
internal sealed class BatchLine(Oven oven) : BlockLine
{
    /// <summary>The batch that each task joined, or the complement of the one that it opened.</summary>
    readonly Stack<int> joined = new();

    public override bool Fit(int member, ref long start, ref long end, long least, long most)
    {
        var (family, spare, until) = (oven.Families[member], oven.Room - oven.Sizes[member], end);
        for (var i = FirstAfter(start); spare >= 0 && i < Blocks.Count && Blocks[i].Start < until; i++, Steps++)
        {
            var batch = Blocks[i];
            if (batch.State == family && batch.Load <= spare && batch.Start >= start && batch.End >= until
                && batch.End - batch.Start >= least && batch.End - batch.Start <= most)
            {
                (start, end) = (batch.Start, batch.End);
                break;
            }

            (start, until) = (batch.End, Math.Max(until, batch.End + least));
        }

        return spare >= 0;
    }

    public override void Place(int member, long start, long end)
    {
        var i = FirstAfter(start);
        var joins = i < Blocks.Count && Blocks[i].Start < end;
        if (!joins)
        {
            Blocks.Insert(i, new(start, end, oven.Families[member], 0));
        }

        Blocks[i] = Blocks[i] with { Load = Blocks[i].Load + oven.Sizes[member] };
        joined.Push(joins ? i : ~i);
    }

    public override void Undo(int member)
    {
        var i = joined.Pop();
        if (i < 0)
        {
            Blocks.RemoveAt(~i);
        }
        else
        {
            Blocks[i] = Blocks[i] with { Load = Blocks[i].Load - oven.Sizes[member] };
        }
    }
}
