using System.Runtime.CompilerServices;

namespace CpEngine.Sublimation;

/// <summary>
/// The cheapest path to a state, and the cheapest that comes through another job. With both, a shortest-path pass can
/// refuse to repeat a job at once.
/// </summary>
internal struct Label
{
    public const long Unreached = SequencingProblem.Forbidden;

    public long Best;
    public long Second;
    public int BestJob;
    public int BestNode;
    public int SecondNode;

    public static Label None => new() { Best = Unreached, Second = Unreached, BestJob = -1 };

    public static Label Origin => None with { Best = 0 };

    /// <summary>The cost of the cheapest path that does not come through the job.</summary>
    public readonly long Avoiding(int job) => job == BestJob ? Second : Best;

    /// <summary>The node through which the path of <see cref="Avoiding"/> comes.</summary>
    public readonly int NodeAvoiding(int job) => job == BestJob ? SecondNode : BestNode;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(long cost, int job, int node)
    {
        if (cost >= Second)
        {
            return;
        }

        if (cost < Best)
        {
            if (job != BestJob)
            {
                (Second, SecondNode) = (Best, BestNode);
            }

            (Best, BestJob, BestNode) = (cost, job, node);
        }
        else if (job != BestJob)
        {
            (Second, SecondNode) = (cost, node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long cost)
    {
        if (Best < Unreached)
        {
            Best += cost;
        }

        if (Second < Unreached)
        {
            Second += cost;
        }
    }
}
