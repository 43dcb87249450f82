namespace CpEngine.Models.Batching;

/// <summary>
/// The precedences of a small problem as sets, and the rules that say which batches are worth trying when some jobs remain.
/// Precedences are transitive here, so any subset of the jobs is a problem of its own, and a relaxation of the whole.
/// </summary>
/// <remarks>Jobs of length 0 are left out. Their precedences and deadlines live on in the other jobs; their tardiness is ignored.</remarks>
internal sealed class JobGraph
{
    readonly JobSet[] ancestors;
    readonly JobSet[] descendants;
    readonly JobSet[] hosts;
    readonly JobSet[] members;
    readonly long[] chainEnds;

    /// <param name="jobs">At most <see cref="JobSet.Capacity"/> jobs.</param>
    /// <param name="isTimed">False to ignore all deadlines and due dates.</param>
    public JobGraph(BatchingJobs jobs, bool isTimed)
    {
        Jobs = jobs;
        (ancestors, descendants, hosts) = (new JobSet[jobs.Count], new JobSet[jobs.Count], new JobSet[jobs.Count]);
        members = new JobSet[jobs.CategoryCount];
        chainEnds = new long[jobs.Count];
        for (var j = 0; j < jobs.Count; j++)
        {
            var self = jobs.Durations[j] > 0 ? JobSet.Of(j) : default;
            All |= self;
            members[jobs.Categories[j]] |= self;
            Timed |= isTimed && (jobs.Deadlines[j] != BatchingJobs.Never || jobs.Dues[j] != BatchingJobs.Never) ? self : default;
            foreach (var predecessor in jobs.Predecessors[j])
            {
                ancestors[j] |= (ancestors[predecessor] | JobSet.Of(predecessor)) & All;
            }

            foreach (var ancestor in ancestors[j])
            {
                descendants[ancestor] |= self;
            }
        }

        foreach (var job in All)
        {
            FindHosts(job, isTimed);
        }
    }

    public BatchingJobs Jobs { get; }

    public JobSet All { get; }

    /// <summary>The jobs whose end matters for their own sake.</summary>
    public JobSet Timed { get; }

    public JobSet Members(int category) => members[category];

    public JobSet Ancestors(int job) => ancestors[job];

    /// <summary>Leaves out each job that could start with a longer one of its category, whenever that starts, at no cost.</summary>
    public JobSet WithoutRiders(JobSet remaining)
    {
        foreach (var job in remaining)
        {
            var (before, after) = (ancestors[job] & remaining, descendants[job] & remaining);
            foreach (var host in hosts[job] & remaining)
            {
                if ((before - ancestors[host]).IsEmpty && (after - descendants[host]).IsEmpty)
                {
                    remaining -= JobSet.Of(job);
                    break;
                }
            }
        }

        return remaining;
    }

    /// <summary>Lists the jobs that a batch of the category could run now, by the time after its start at which each would end.</summary>
    public Span<Candidate> Candidates(JobSet remaining, int category, Span<Candidate> buffer)
    {
        var others = remaining - members[category];
        var count = 0;
        foreach (var job in remaining & members[category])
        {
            if (ancestors[job].Overlaps(others))
            {
                continue;
            }

            var end = ChainEnd(job, remaining);
            var place = count++;
            for (; place > 0 && buffer[place - 1].End > end; place--)
            {
                buffer[place] = buffer[place - 1];
            }

            buffer[place] = new Candidate(job, end);
        }

        return buffer[..count];
    }

    /// <summary>
    /// Whether running the job now can help. If nothing in a batch is pressing, and its category needs another batch anyway,
    /// the two can be joined at the later place for no more than their total length.
    /// </summary>
    public bool IsPressing(int job, JobSet remaining) =>
        Timed.Contains(job) || descendants[job].Overlaps(remaining - members[Jobs.Categories[job]]);

    /// <summary>The longest chain among the given jobs.</summary>
    public long LongestChain(JobSet jobs)
    {
        var longest = 0L;
        foreach (var job in jobs)
        {
            longest = Math.Max(longest, ChainEnd(job, jobs));
        }

        return longest;
    }

    /// <summary>The longest chain among the given jobs that ends with this one. Its ancestors must have been asked about first.</summary>
    public long ChainEnd(int job, JobSet among)
    {
        var start = 0L;
        foreach (var ancestor in ancestors[job] & among)
        {
            start = Math.Max(start, chainEnds[ancestor]);
        }

        return chainEnds[job] = start + Jobs.Durations[job];
    }

    void FindHosts(int job, bool isTimed)
    {
        if (isTimed && Jobs.Dues[job] != BatchingJobs.Never)
        {
            return;
        }

        foreach (var host in members[Jobs.Categories[job]] - JobSet.Of(job))
        {
            if (Jobs.Durations[host] >= Jobs.Durations[job] && (!isTimed || Jobs.Deadlines[host] <= Jobs.Deadlines[job]))
            {
                hosts[job] |= JobSet.Of(host);
            }
        }
    }

    public readonly record struct Candidate(int Job, long End);
}
