using System.Runtime.CompilerServices;

namespace CpEngine.Sublimation;

/// <summary>Turns the path of a relaxation, which may repeat and miss jobs, into a good sequence.</summary>
internal sealed class SequenceRepair(SequencingProblem problem)
{
    /// <summary>A move spans at most this many positions: a path is nearly in order, and a move's cost grows with its span.</summary>
    const int LongestMove = 16;

    /// <summary>Few passes improve anything after this many.</summary>
    const int MostPasses = 6;

    /// <summary>The most steps that one repair takes.</summary>
    public long Size => (long)problem.Count * LongestMove * LongestMove * MostPasses;

    /// <summary>Each job goes where the path runs it nearest to its place in <paramref name="guide"/>, or else keeps that place.</summary>
    public int[] Repair(List<int> path, int[] guide)
    {
        var guideEnds = problem.Ends(guide);
        var ends = new int[problem.Count];
        var time = 0;
        foreach (var job in path)
        {
            time = problem.EndAfter(job, time);
            if (ends[job] == 0 || Math.Abs(time - guideEnds[job]) < Math.Abs(ends[job] - guideEnds[job]))
            {
                ends[job] = time;
            }
        }

        int[] sequence = [.. guide.OrderBy(job => 2L * (ends[job] > 0 ? ends[job] : guideEnds[job]) - problem.Lengths[job])];
        for (var pass = 0; pass < MostPasses; pass++)
        {
            if (!Improve(sequence))
            {
                break;
            }
        }

        return sequence;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Improve(int[] sequence)
    {
        Span<int> buffer = stackalloc int[LongestMove];
        var improved = false;
        for (int first = 0, free = 0; first < sequence.Length; free = problem.EndAfter(sequence[first++], free))
        {
            for (var span = 2; span <= Math.Min(LongestMove, sequence.Length - first); span++)
            {
                var window = sequence.AsSpan(first, span);
                var moved = buffer[..span];
                var end = free;
                var cost = problem.Cost(window, ref end);
                for (var move = Move.Swap; move <= Move.LastToFirst; move++)
                {
                    Apply(move, window, moved);
                    var movedEnd = free;
                    if (problem.Cost(moved, ref movedEnd) < cost && movedEnd <= end)
                    {
                        moved.CopyTo(window);
                        improved = true;
                        break;
                    }
                }
            }
        }

        return improved;
    }

    static void Apply(Move move, ReadOnlySpan<int> window, Span<int> moved)
    {
        switch (move)
        {
            case Move.Swap:
                window.CopyTo(moved);
                (moved[0], moved[^1]) = (window[^1], window[0]);
                break;
            case Move.FirstToLast:
                window[1..].CopyTo(moved);
                moved[^1] = window[0];
                break;
            default:
                window[..^1].CopyTo(moved[1..]);
                moved[0] = window[^1];
                break;
        }
    }

    enum Move
    {
        Swap,
        FirstToLast,
        LastToFirst,
    }
}
