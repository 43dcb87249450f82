using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// A task is done in exactly one of several ways, such as on one of several machines. If the parent is present, exactly one option is,
/// with the same start and end. If the parent is absent, so are all the options.
/// </summary>
public sealed class Alternative : Constraint
{
    /// <summary>Up to this many options, a clause for each pair is cheaper than a sum.</summary>
    const int MaxOptionsForPairs = 16;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="parent">The task, whichever way it is done. Make it elastic if the options differ in length.</param>
    /// <param name="options">The ways, which are usually optional intervals. With none, the parent must be absent.</param>
    public Alternative(IntervalVar parent, IEnumerable<IntervalVar> options)
        : this([.. options], parent)
    {
    }

    Alternative(IntervalVar[] options, IntervalVar parent)
        : base([parent, .. options]) => (Parent, Options) = (parent, options.AsReadOnly());

    /// <summary>The task, whichever way it is done.</summary>
    public IntervalVar Parent { get; }

    /// <summary>The ways to do it.</summary>
    public IReadOnlyList<IntervalVar> Options { get; }

    internal static Codec Codec => Codec.Of<Alternative>(
        "alternative",
        (writer, rule) =>
        {
            writer.Part(rule.Parent);
            writer.List(rule.Options, writer.Part);
        },
        reader => new(reader.Part<IntervalVar>(), reader.List(reader.Part<IntervalVar>)));

    /// <summary>The position in <see cref="Options"/> of the one that a solution uses; −1 if it uses none.</summary>
    public int ChoiceIn(Solution solution)
    {
        for (var i = 0; i < Options.Count; i++)
        {
            if (solution.IsPresent(Options[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var present = Options.Count(solution.IsPresent);
        if (!solution.IsPresent(Parent) || present != 1)
        {
            return !solution.IsPresent(Parent) && present == 0;
        }

        var chosen = Options[ChoiceIn(solution)];
        return solution[chosen.Start] == solution[Parent.Start] && solution[chosen.End] == solution[Parent.End];
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        IntervalView parent = Parent;
        IntervalView[] options = [.. Options.Select(option => (IntervalView)option)];
        Envelope.PostPresence(setup, parent, options);
        PostAtMostOne(setup);

        // Where all lengths are one constant, the starts say everything.
        var isRigid = setup.IsFixed(parent.Length) && Array.TrueForAll(options, option => option.Length == parent.Length);
        var envelope = new Envelope(parent, options);
        envelope.Match(setup, task => task.Start);
        if (!isRigid)
        {
            envelope.Match(setup, task => task.End);
            envelope.Match(setup, task => task.Length);
        }

        envelope.Post(setup, forcesLastSupport: false);
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Choice(Parent, Options);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new Alternative(excerpt.Of(Parent), Options.Select(excerpt.Of).Where(option => option.Presence.UpperBound == 1));

    void PostAtMostOne(Setup setup)
    {
        if (Options.Count > MaxOptionsForPairs)
        {
            setup.AddSumAtMost([.. Options.Select(option => ((IntView)option.Presence, 1L))], 1);
            return;
        }

        for (var i = 0; i < Options.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                setup.AddClause(!Options[i].Presence, !Options[j].Presence);
            }
        }
    }
}
