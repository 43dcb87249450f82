using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// For each two boxes that could meet, a Boolean for each way to keep apart. These are what the search learns about.
/// </summary>
internal static class RelativePositions
{
    /// <summary>A pair takes about a kilobyte, so with more than this many it is left to a propagator.</summary>
    const int MaxPairs = 20_000;

    /// <returns>False, with nothing posted, if there are too many pairs.</returns>
    public static bool TryPost(Setup setup, Box[] boxes, bool isStrict)
    {
        var pairs = new List<(int First, int Second)>();
        for (var i = 0; i < boxes.Length; i++)
        {
            setup.ThrowIfStopping();
            for (var j = 0; j < i; j++)
            {
                if (CouldMeet(setup, boxes[j].X, boxes[i].X) && CouldMeet(setup, boxes[j].Y, boxes[i].Y))
                {
                    pairs.Add((j, i));
                }
            }

            if (pairs.Count > MaxPairs)
            {
                return false;
            }
        }

        pairs.ForEach(pair => Post(setup, boxes[pair.First], boxes[pair.Second], isStrict));
        return true;
    }

    static bool CouldMeet(Setup setup, IntervalView a, IntervalView b) =>
        setup.Max(a.End) > setup.Min(b.Start) && setup.Max(b.End) > setup.Min(a.Start);

    static void Post(Setup setup, Box a, Box b, bool isStrict)
    {
        IntervalView[] sides = [a.X, a.Y, b.X, b.Y];
        Literal[] excuses =
        [
            .. sides.Select(side => !side.Presence).Concat(isStrict ? [] : sides.Select(side => side.Length.AtMost(0)))
                .Where(excuse => !setup.IsFalse(excuse)),
        ];
        if (Array.Exists(excuses, setup.IsTrue))
        {
            return;
        }

        int[] ways =
        [
            .. Enumerable.Range(0, Box.Ways)
                .Where(way => a.Apart(b, way) is var (end, start) && setup.Min(end) <= setup.Max(start)),
        ];
        var holds = new Literal[Box.Ways];
        Array.Fill(holds, Literal.False);
        var isEitherOr = ways.Length == 2 && excuses.Length == 0 && setup.IsTrue(setup.Condition);
        foreach (var way in ways)
        {
            var (first, second) = way < 2 ? (a.X, b.X) : (a.Y, b.Y);
            holds[way] = isEitherOr && way == ways[1] ? !holds[ways[0]]
                : setup.Booleans.NewImplying(first.Presence, second.Presence);
            var (end, start) = a.Apart(b, way);
            using var scope = setup.Under(holds[way]);
            setup.AddPrecedence(end, start);
        }

        setup.AddClause([.. holds, .. excuses]);
        setup.AddClause(!holds[0], !holds[1]);
        setup.AddClause(!holds[2], !holds[3]);
    }
}
