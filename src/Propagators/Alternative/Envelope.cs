using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Posts what alternative and span share: some variables of a parent each equal the least of that variable over its present children.
/// </summary>
internal sealed class Envelope(IntervalView parent, IntervalView[] children)
{
    readonly List<EnvelopePropagator.Side> sides = [];

    /// <summary>The parent is present exactly when some child is.</summary>
    public static void PostPresence(Setup setup, IntervalView parent, IntervalView[] children)
    {
        setup.AddClause([!parent.Presence, .. children.Select(child => child.Presence)]);
        foreach (var child in children)
        {
            setup.AddClause(!child.Presence, parent.Presence);
        }
    }

    /// <summary>Makes a variable of the parent equal that of every present child.</summary>
    public void Match(Setup setup, Func<IntervalView, IntView> variableOf)
    {
        FollowLeast(setup, variableOf);
        FollowLeast(setup, task => -variableOf(task));
    }

    /// <summary>Makes a variable of the parent equal the least of that variable over the present children.</summary>
    public void FollowLeast(Setup setup, Func<IntervalView, IntView> variableOf)
    {
        var own = variableOf(parent);
        foreach (var child in children)
        {
            var theirs = variableOf(child);
            if (setup.IsFixed(theirs))
            {
                // A constant length does not know that its interval is absent.
                setup.AddClause(!child.Presence, own.AtMost(setup.Min(theirs)));
            }
            else
            {
                setup.AddPrecedence(own, theirs);
            }
        }

        sides.Add(new(own, Array.ConvertAll(children, child => variableOf(child))));
    }

    public void Post(Setup setup, bool forcesLastSupport)
    {
        if (children.Length > 0)
        {
            setup.Add(new EnvelopePropagator(
                parent.Presence, Array.ConvertAll(children, child => child.Presence), [.. sides], forcesLastSupport));
        }
    }
}
