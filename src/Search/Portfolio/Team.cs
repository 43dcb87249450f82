using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>
/// Strategies of one worker that take the objectives in order, each within the ceilings of those before.
/// </summary>
/// <remarks>
/// The main team stays with the first unproved objective. A team that works ahead passes over some unproved ones.
/// A gain in one of those can raise a later cost, which voids what the team has ruled out. It is then outdated, and
/// sees a finished solve. So no strategy ever sees a ceiling, or the cost to beat, go up.
/// </remarks>
internal sealed class Team
{
    readonly Exchange exchange;
    Standing? seen;
    Standing view;

    public Team(Exchange exchange, int passed)
    {
        (this.exchange, Passed, Scheduler) = (exchange, passed, new(Strategies));
        view = exchange.Standing with { Passed = passed };
    }

    public int Passed { get; }

    /// <summary>The strategies that are still in play.</summary>
    public List<Strategy> Strategies { get; } = [];

    public Scheduler Scheduler { get; }

    /// <summary>The solve's standing, as this team sees it.</summary>
    public Standing Standing
    {
        get
        {
            var latest = exchange.Standing;
            if (Passed == 0)
            {
                return latest;
            }

            if (!ReferenceEquals(latest, seen) && !view.IsFinished)
            {
                var next = (seen = latest) with { Passed = Passed };
                var holds = next.IsWithin(view, view.Stage + 1) && next.Stage >= view.Stage;
                view = holds ? next : view with { Passed = view.Costs.Length };
            }

            return view;
        }
    }
}
