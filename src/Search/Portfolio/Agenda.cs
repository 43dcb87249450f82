using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>
/// Divides one worker's effort among ranked objectives, so that none waits for ever on another's proof.
/// </summary>
/// <remarks>
/// The objectives that are open get a spell each, in order, and then the round begins again. Under a limit, a spell is
/// most of what is left. With none, the first open objective gets ever longer spells, and the others short ones.
/// </remarks>
internal sealed class Agenda(Ranking ranking, SolveOptions options)
{
    /// <summary>Under a limit, a spell leaves this part of what remains to the later objectives.</summary>
    const double LaterShare = 0.3;

    /// <summary>With no limit, a proof that takes less than this, about a second, is not interrupted.</summary>
    const double FirstSpellWork = 1e8;

    /// <summary>With no limit, a later objective's spell is this part of all work so far, at each doubling.</summary>
    const double GlanceShare = 1.0 / 16;

    readonly Effort limit = Effort.Limit(options.WorkLimit, options.TimeLimit);
    readonly Effort[] left = Array.ConvertAll(ranking.Options, own => Effort.Limit(own.WorkLimit, own.TimeLimit));
    readonly bool isLimited = options.WorkLimit is not null || options.TimeLimit is not null;
    readonly bool[] isPostponed = new bool[ranking.Objectives.Length];
    Effort now, spellEnd;
    int current = -1;

    /// <summary>Why <see cref="Choose"/> gave nothing although an objective is unproved.</summary>
    public StopReason? SpentLimit { get; private set; }

    /// <summary>The objective for the next turn; null if each is proved or has used up its limit.</summary>
    /// <param name="standing">The solve's standing.</param>
    /// <param name="work">The worker's work so far.</param>
    /// <param name="elapsed">The time since the solve began.</param>
    public int? Choose(Standing standing, long work, TimeSpan elapsed)
    {
        if (left.Length == 0)
        {
            return 0;
        }

        var before = now;
        now = new(work, elapsed.TotalSeconds);
        left[Math.Max(0, current)] -= now - before;
        if (current < 0)
        {
            Begin(0, isFirstOpen: true);
        }

        if (standing.Best is null || (IsOpen(standing, current) && (spellEnd - now).IsPositive))
        {
            return current;
        }

        var open = Enumerable.Range(0, left.Length).Where(objective => IsOpen(standing, objective)).ToList();
        if (open.Count == 0)
        {
            SpentLimit = standing.IsFinished ? null
                : left[standing.Stage].Work <= 0 ? StopReason.WorkLimit
                : StopReason.TimeLimit;
            return null;
        }

        // An objective's own limit is not spent on glances, whose result the next gain of an earlier one would undo.
        var next = open.FirstOrDefault(
            objective => objective > current && (isLimited || !ranking.Options[objective].HasLimit), open[0]);
        Begin(next, isFirstOpen: next == open[0]);
        return current;
    }

    /// <summary>
    /// Cuts a turn's work to what the spell has left. One that is over goes on only for want of a solution.
    /// </summary>
    public long Shorten(long turnWork)
    {
        var rest = current < 0 ? 0 : Math.Min(spellEnd.Work - now.Work, left[current].Work);
        return rest > 0 ? (long)Math.Min(turnWork, Math.Ceiling(rest)) : turnWork;
    }

    /// <summary>Leaves an objective alone until all earlier ones are proved.</summary>
    public void Postpone(int objective) => isPostponed[objective] = true;

    bool IsOpen(Standing standing, int objective) =>
        standing.Costs[objective] > standing.Bounds[objective] && left[objective].IsPositive
        && (!isPostponed[objective] || standing.Stage == objective);

    void Begin(int objective, bool isFirstOpen)
    {
        current = objective;
        spellEnd = ranking.Options[objective].HasLimit ? Effort.Endless
            : isLimited ? new(End(limit.Work, now.Work, e => e.Work), End(limit.Seconds, now.Seconds, e => e.Seconds))
            : !options.IsAutomatic ? Effort.Endless
            : Effort.Endless with
            {
                Work = now.Work + (isFirstOpen ? Math.Max(FirstSpellWork, now.Work) : GlanceShare * now.Work),
            };

        // Later objectives are left no more than their own limits let them use.
        double End(double end, double at, Func<Effort, double> measure) => double.IsInfinity(end) ? end
            : end - Math.Min(LaterShare * (end - at), left.Skip(objective + 1).Sum(e => Math.Max(0, measure(e))));
    }

    /// <summary>An amount by both measures. It is used up when either is.</summary>
    readonly record struct Effort(double Work, double Seconds)
    {
        public static Effort Endless => new(double.PositiveInfinity, double.PositiveInfinity);

        public bool IsPositive => Work > 0 && Seconds > 0;

        public static Effort operator -(Effort a, Effort b) => new(a.Work - b.Work, a.Seconds - b.Seconds);

        public static Effort Limit(long? work, TimeSpan? time) =>
            new(work ?? double.PositiveInfinity, time?.TotalSeconds ?? double.PositiveInfinity);
    }
}
