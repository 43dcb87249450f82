namespace CpEngine.LocalSearch;

/// <summary>
/// For a shop that also has cumulative resources: runs a <see cref="ShopSearch"/> without them, and schedules its promising orders
/// serially with them.
/// </summary>
internal sealed class RelaxedShopSearch : IImprover
{
    readonly Direction forward;
    readonly Timetable best, relaxed;
    readonly ShopSearch shop;

    public RelaxedShopSearch(Direction forward, Timetable best, Func<Timetable, long> draw, Random random)
    {
        (this.forward, this.best, relaxed) = (forward, best, best.Clone());
        shop = new(forward.Network, relaxed, draw, random);
    }

    public void Adopt()
    {
        relaxed.CopyFrom(best);
        shop.Adopt();
    }

    public long Step()
    {
        relaxed.Score = best.Score;
        long work = shop.Step();
        if (relaxed.Score == best.Score)
        {
            return work;
        }

        forward.Serial.Schedule(forward.Sorter.ByStart(relaxed), relaxed);
        best.KeepIfBetter(relaxed);
        work += forward.Serial.Work + forward.Justify(relaxed);
        best.KeepIfBetter(relaxed);
        return work;
    }
}
