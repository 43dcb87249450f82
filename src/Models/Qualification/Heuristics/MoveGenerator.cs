namespace CpEngine.Models.Qualification;

/// <summary>Draws a random change to one or two machines: two stretches of jobs trade places, and either may be empty.</summary>
internal sealed class MoveGenerator(Plant plant, Random random)
{
    /// <summary>Stretches are mostly this short, since long ones seldom keep the thresholds.</summary>
    const int ShortStretch = 3;

    readonly int[] buffer = new int[plant.Jobs];

    /// <summary>Writes a neighbour of one machine into <paramref name="changed"/>; false if the draw changes nothing.</summary>
    public bool TryWithin(MachineLine line, MachineLine changed)
    {
        var jobs = line.Sequence;
        if (jobs.Length < 2)
        {
            return false;
        }

        var (a, b) = (Stretch(jobs, mayBeEmpty: false), Stretch(jobs, mayBeEmpty: true));
        var (left, right) = a.End <= b.Start ? (a, b) : (b, a);
        if (left.End > right.Start)
        {
            return false;
        }

        var middle = buffer.AsSpan(0, right.End - left.Start);
        jobs[right.Start..right.End].CopyTo(middle);
        jobs[left.End..right.Start].CopyTo(middle[(right.End - right.Start)..]);
        jobs[left.Start..left.End].CopyTo(middle[(right.End - left.End)..]);
        if (middle.SequenceEqual(jobs[left.Start..right.End]))
        {
            return false;
        }

        changed.Set(jobs[..left.Start], middle, jobs[right.End..]);
        return true;
    }

    /// <summary>Writes a neighbour of two machines; false if the draw changes nothing or needs a qualification that is missing.</summary>
    public bool TryBetween(MachineLine[] lines, int one, int other, MachineLine changedOne, MachineLine changedOther)
    {
        var first = lines[one].Sequence;
        var second = lines[other].Sequence;
        if (first.IsEmpty)
        {
            return false;
        }

        var (a, b) = (Stretch(first, mayBeEmpty: false), Stretch(second, mayBeEmpty: true));
        var given = first[a.Start..a.End];
        var taken = second[b.Start..b.End];
        if (given.SequenceEqual(taken) || !MayRun(given, other) || !MayRun(taken, one))
        {
            return false;
        }

        if (random.Next(2) == 0)
        {
            changedOne.Set(first[..a.Start], taken, first[a.End..]);
            changedOther.Set(second[..b.Start], given, second[b.End..]);
        }
        else
        {
            Regroup(first, a, taken, changedOne);
            Regroup(second, b, given, changedOther);
        }

        return true;
    }

    /// <summary>Takes a stretch out, and puts the arrivals next to some job of their family, where they need no setup.</summary>
    void Regroup(ReadOnlySpan<int> jobs, (int Start, int End) leaving, ReadOnlySpan<int> arrivals, MachineLine changed)
    {
        var rest = buffer.AsSpan(0, jobs.Length - (leaving.End - leaving.Start));
        jobs[..leaving.Start].CopyTo(rest);
        jobs[leaving.End..].CopyTo(rest[leaving.Start..]);
        int position = random.Next(rest.Length + 1);
        if (!arrivals.IsEmpty)
        {
            int ahead = rest[position..].IndexOf(arrivals[0]);
            position = ahead >= 0 ? position + ahead : rest.IndexOf(arrivals[0]) is >= 0 and int first ? first : position;
        }

        changed.Set(rest[..position], arrivals, rest[position..]);
    }

    bool MayRun(ReadOnlySpan<int> jobs, int machine)
    {
        foreach (int family in jobs)
        {
            if (!plant.IsQualified(family, machine))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Nothing, one job, a few jobs, a family's whole block, or all the jobs from some point on.</summary>
    (int Start, int End) Stretch(ReadOnlySpan<int> jobs, bool mayBeEmpty)
    {
        if (jobs.IsEmpty || (mayBeEmpty && random.Next(2) == 0))
        {
            int gap = random.Next(jobs.Length + 1);
            return (gap, gap);
        }

        int start = random.Next(jobs.Length);
        switch (random.Next(10))
        {
            case < 5:
                return (start, start + 1);
            case < 7:
                return (start, Math.Min(jobs.Length, start + random.Next(2, ShortStretch + 1)));
            case < 9:
                int length = jobs[start..].IndexOfAnyExcept(jobs[start]);
                return (jobs[..start].LastIndexOfAnyExcept(jobs[start]) + 1, length < 0 ? jobs.Length : start + length);
            default:
                return (start, jobs.Length);
        }
    }
}
