using CpEngine.Extending;

namespace CpEngine;

/// <summary>The conjunction or the disjunction of constraints.</summary>
internal sealed class Junction : Constraint
{
    readonly Constraint? first, second;

    public Junction(bool isAll, Constraint first, Constraint second)
        : base(NodeFacts.Of(first, second)) => (IsAll, this.first, this.second) = (isAll, first, second);

    Junction(bool isAll, Constraint[] parts)
        : base(parts) => IsAll = isAll;

    public bool IsAll { get; }

    public Few<Constraint> Parts => first is null ? new(ListedParts) : new(first, second);

    /// <summary>Whether no part is a junction, or the negation of one.</summary>
    public bool IsFlat
    {
        get
        {
            for (var (parts, i) = (Parts, 0); i < parts.Count; i++)
            {
                if (parts[i] is Junction or Negation { Inner: Junction })
                {
                    return false;
                }
            }

            return true;
        }
    }

    internal override Few<INode> Children => first is null ? base.Children : new(first, second);

    public static Junction Of(bool isAll, Constraint[] parts) =>
        parts is [var one, var other] ? new(isAll, one, other) : new(isAll, parts);

    public override bool IsSatisfiedBy(Solution solution)
    {
        for (var (parts, i) = (Parts, 0); i < parts.Count; i++)
        {
            if (solution.Satisfies(parts[i]) != IsAll)
            {
                return !IsAll;
            }
        }

        return IsAll;
    }

    public override void Post(Setup setup) => setup.Post(this);

    /// <summary>The parts in order, with nested junctions of the same kind opened up.</summary>
    public List<Constraint> Flatten()
    {
        if (IsFlat)
        {
            return first is null ? [.. ListedParts] : [first, second!];
        }

        var flat = new List<Constraint>();
        HashSet<Junction>? opened = null;
        var stack = new Stack<Constraint>([this]);
        while (stack.TryPop(out var part))
        {
            if (part is not Junction junction || junction.IsAll != IsAll)
            {
                flat.Add(part);
            }
            else if (junction.Facts.IsSmall || (opened ??= []).Add(junction))
            {
                for (var i = junction.Parts.Count - 1; i >= 0; i--)
                {
                    stack.Push(junction.Parts[i]);
                }
            }
        }

        return flat;
    }

    /// <remarks>Pinned parts come back as empty junctions, which either decide the whole or drop out.</remarks>
    public override Constraint Restate(Excerpt excerpt)
    {
        var parts = Flatten();
        for (var i = 0; i < parts.Count; i++)
        {
            if ((parts[i] = excerpt.Of(parts[i])) is Junction { Parts.Count: 0 } pinned && pinned.IsAll != IsAll)
            {
                return pinned;
            }
        }

        parts.RemoveAll(part => part is Junction { Parts.Count: 0 });
        return Of(IsAll, [.. parts]);
    }
}

/// <summary>The opposite of a constraint.</summary>
internal sealed class Negation(Constraint inner)
    : Constraint(NodeFacts.Of(new Few<INode>(inner)))
{
    public Constraint Inner { get; } = inner;

    internal override Few<INode> Children => new(Inner);

    public override bool IsSatisfiedBy(Solution solution) => !solution.Satisfies(Inner);

    public override void Post(Setup setup) => setup.Post(this);

    public override Constraint Restate(Excerpt excerpt) => !excerpt.Of(Inner);
}
