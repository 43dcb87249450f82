using CpEngine.Extending;
using CpEngine.Tree;

namespace CpEngine.Cores;

/// <summary>
/// Leads a tree search from core to core: assumes that terms of the cost are at their least, and rewrites the cost by
/// each set of assumptions that is refuted.
/// </summary>
/// <remarks>
/// Heavy terms are assumed first (stratification: Ansótegui and others, 2012). The sums of cores wait until no further
/// core is found without them (Berg and Järvisalo, 2017). Each core is shrunk, and its sum's bound raised, as far as a
/// little work allows.
/// </remarks>
internal sealed class CoreGuide
{
    /// <summary>The least work for a question that may be left unanswered.</summary>
    const long LeastWork = 20_000;

    /// <summary>Lighter terms join in once the heavier ones have given no core for as long as this many take.</summary>
    const long CoresPerStratum = 5;

    readonly TreeSearch search;
    readonly Reformulation cost;
    readonly Setup setup;
    readonly IEnumerator<Question> questions;
    long askedAt;

    /// <summary>The work that the latest cores took to find, on average.</summary>
    long coreWork = LeastWork;
    Outcome answer;

    public CoreGuide(TreeSearch search, Reformulation cost)
    {
        (this.search, this.cost, setup) = (search, cost, search.Model.Setup);
        questions = Questions().GetEnumerator();
    }

    long Work => setup.State.Trail.Work;

    /// <summary>As <see cref="TreeSearch.Run"/>. A core counts as a restart.</summary>
    public Outcome Run(long workLimit)
    {
        if (questions.Current is null || answer != Outcome.Restarted)
        {
            if (!search.SettleRoot())
            {
                return Outcome.Exhausted;
            }

            questions.MoveNext();
            search.Assume(questions.Current!.Assumptions);
            (askedAt, answer) = (Work, Outcome.Restarted);
        }

        var end = askedAt + questions.Current.Work;
        var outcome = search.Run(Math.Min(workLimit, end));
        if (outcome == Outcome.Paused && Work < end)
        {
            return outcome;
        }

        answer = outcome;
        return outcome is not (Outcome.Core or Outcome.Paused) ? outcome
            : Work < workLimit ? Outcome.Restarted
            : Outcome.Paused;
    }

    /// <summary>Each question is asked at the root, and the next one finds its <see cref="answer"/>.</summary>
    IEnumerable<Question> Questions()
    {
        var stratum = long.MaxValue;
        for (cost.Settle(search); cost.IsUsable && cost.HasRoom; cost.Settle(search))
        {
            var assumed = cost.Terms.FindAll(term => term.Weight >= stratum && !term.IsWaiting);
            var isLast = assumed.Count == cost.Terms.Count;
            if (assumed.Count > 0 || isLast)
            {
                yield return AtLeast(assumed, isLast ? Question.Endless : CoresPerStratum * coreWork);
            }

            if (assumed.Count > 0 && answer == Outcome.Core)
            {
                coreWork = Math.Max(LeastWork, ((3 * coreWork) + Work - askedAt) / 4);
                foreach (var question in Exploit(assumed))
                {
                    yield return question;
                }
            }
            else if (cost.Terms.Exists(term => term.IsWaiting))
            {
                cost.Terms.ForEach(term => term.IsWaiting = false);
            }
            else if (!isLast)
            {
                var next = cost.Terms.Where(term => term.Weight < stratum).Max(term => term.Weight);
                stratum = next - (next / 4);
            }
        }

        // What is left is branch and bound, with the help of the rewritten cost.
        while (true)
        {
            yield return new([], Question.Endless);
        }
    }

    /// <summary>Shrinks the core just found, by leaving out its lightest terms first, and raises the bound.</summary>
    IEnumerable<Question> Exploit(List<Term> assumed)
    {
        var (core, least) = CoreAmong(assumed);
        var (work, end) = (Math.Max(LeastWork / 4, coreWork / core.Count), Work + coreWork);
        foreach (var term in core.OrderBy(term => term.Weight).ToArray())
        {
            if (core.Count > 1 && Work < end && core.Contains(term))
            {
                yield return AtLeast(core.FindAll(other => other != term), work);
                (core, least) = answer == Outcome.Core ? CoreAmong(core) : (core, least);
            }
        }

        var sum = core.Count == 1 ? core[0] : cost.Relax(search, core, least);
        for (var step = 1L; step > 0 && !setup.IsFixed(sum.Excess);)
        {
            var aim = Math.Min(setup.Min(sum.Excess) + step, setup.Max(sum.Excess)) - 1;
            yield return new([sum.Excess.AtMost(aim)], coreWork);
            step = answer == Outcome.Core ? Math.Min(2 * step, Limits.MaxValue) : step / 4;
        }
    }

    /// <summary>The terms of the search's core, and the least that their sum can be.</summary>
    (List<Term> Terms, long Least) CoreAmong(List<Term> assumed)
    {
        var needed = search.Core!.ToLookup(literal => literal.Side, literal => literal.Bound);
        var terms = assumed.FindAll(term => needed.Contains(term.Excess.Side ^ 1));
        return (terms, terms.Min(term => term.Excess.Offset - needed[term.Excess.Side ^ 1].Max() + 1));
    }

    static Question AtLeast(List<Term> terms, long work) => new([.. terms.Select(term => term.Excess.AtMost(0))], work);

    /// <summary>Whether some literals can all hold, and the work after which to give up on that.</summary>
    sealed record Question(Literal[] Assumptions, long Work)
    {
        public const long Endless = long.MaxValue / 2;
    }
}
