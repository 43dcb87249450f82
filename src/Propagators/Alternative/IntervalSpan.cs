using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// An interval covers others exactly, as a project does its tasks: it runs from the first start to the last end of the parts that are
/// present, and is absent exactly when they all are.
/// </summary>
public sealed class IntervalSpan : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="parent">The covering interval, which is usually elastic.</param>
    /// <param name="parts">What it covers. With none, the parent must be absent.</param>
    public IntervalSpan(IntervalVar parent, IEnumerable<IntervalVar> parts)
        : this([.. parts], parent)
    {
    }

    IntervalSpan(IntervalVar[] parts, IntervalVar parent)
        : base([parent, .. parts]) => (Parent, Parts) = (parent, parts.AsReadOnly());

    /// <summary>The covering interval.</summary>
    internal IntervalVar Parent { get; }

    /// <summary>What it covers.</summary>
    internal IReadOnlyList<IntervalVar> Parts { get; }

    internal static Codec Codec => Codec.Of<IntervalSpan>(
        "span",
        (writer, rule) =>
        {
            writer.Part(rule.Parent);
            writer.List(rule.Parts, writer.Part);
        },
        reader => new(reader.Part<IntervalVar>(), reader.List(reader.Part<IntervalVar>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        IntervalVar[] present = [.. Parts.Where(solution.IsPresent)];
        return present.Length == 0
            ? !solution.IsPresent(Parent)
            : solution.IsPresent(Parent)
                && solution[Parent.Start] == present.Min(part => solution[part.Start])
                && solution[Parent.End] == present.Max(part => solution[part.End]);
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        IntervalView[] parts = [.. Parts.Select(part => (IntervalView)part)];
        Envelope.PostPresence(setup, Parent, parts);
        var envelope = new Envelope(Parent, parts);
        envelope.FollowLeast(setup, task => task.Start);
        envelope.FollowLeast(setup, task => -task.End);
        envelope.Post(setup, forcesLastSupport: true);
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Span(Parent, Parts);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new IntervalSpan(excerpt.Of(Parent), Parts.Select(excerpt.Of).Where(part => part.Presence.UpperBound == 1));
}
