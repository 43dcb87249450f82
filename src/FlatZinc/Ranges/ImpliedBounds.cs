using CpEngine.FlatZinc.Syntax;
using CpEngine.FlatZinc.Translation;

namespace CpEngine.FlatZinc.Ranges;

/// <summary>
/// Bounds that hold in every solution over all the integers, found by interval arithmetic on the constraints.
/// </summary>
internal sealed class ImpliedBounds
{
    /// <summary>Sweeps go to and fro, so a chain of definitions in either order takes one or two.</summary>
    const int MostSweeps = 100;

    readonly Bounds[] bounds;
    bool hasProgress;

    public ImpliedBounds(Document document) => bounds = [.. document.Variables.Select(variable =>
        variable.IsBool ? new Bounds(0, 1) : variable.Domain is { } domain ? Of(domain) : Bounds.All)];

    public ImpliedBounds(ImpliedBounds other) => (bounds, IsEmpty) = ([.. other.bounds], other.IsEmpty);

    /// <summary>Whether it is proved that there is no solution.</summary>
    public bool IsEmpty { get; private set; }

    public Bounds this[Term term] => term.Kind switch
    {
        TermKind.Variable => bounds[term.Value],
        TermKind.Int or TermKind.Bool => new Bounds(term.Value, term.Value),
        TermKind.Set => Of(term.Set),
        TermKind.Array => term.Items.Length == 0
            ? new Bounds(0, 0)
            : term.Items.Select(item => this[item]).Aggregate((a, b) => a.Hull(b)),
        _ => Bounds.All,
    };

    /// <summary>Narrows a variable, or each one of an array.</summary>
    public void Narrow(Term term, Bounds range)
    {
        if (term.Kind == TermKind.Array)
        {
            Array.ForEach(term.Items, item => Narrow(item, range));
            return;
        }

        var (before, after) = (this[term], this[term].Intersect(range));
        IsEmpty |= after.IsEmpty;
        if (term.Kind == TermKind.Variable && !after.IsEmpty)
        {
            bounds[term.Value] = after;
            hasProgress |= (after.Min > before.Min && before.Min < -VariableTable.Unbounded)
                || (after.Max < before.Max && before.Max > VariableTable.Unbounded);
        }
    }

    /// <summary>Goes on for as long as some bound that lies far out draws nearer.</summary>
    public void Propagate(List<Call> calls)
    {
        hasProgress = true;
        for (var sweep = 0; sweep < MostSweeps && hasProgress && !IsEmpty; sweep++)
        {
            hasProgress = sweep == 0;
            for (var i = 0; i < calls.Count; i++)
            {
                if (calls[sweep % 2 == 0 ? i : ^(i + 1)] is { MustHold: true } call)
                {
                    Apply(call);
                }
            }
        }
    }

    static Bounds Of(IntSet set) => set.IsEmpty ? new Bounds(0, 0) : new Bounds(set.Min, set.Max);

    void Apply(Call call)
    {
        if (call.Sum is { } sum)
        {
            if (call.Relation is "eq" or "le" or "lt")
            {
                SumAtMost(sum, sign: 1, limit: call.Relation == "lt" ? -1 : 0);
            }

            if (call.Relation is "eq" or "ge" or "gt")
            {
                SumAtMost(sum, sign: -1, limit: call.Relation == "gt" ? -1 : 0);
            }

            return;
        }

        switch (call.Stem, call.Arguments)
        {
            case ("set_in" or "cpengine_table_int" or "fzn_table_int", [var x, var values]):
                Narrow(x, this[values]);
                break;
            case ("int_abs", [var x, var z]):
                Narrow(z, new Bounds(this[x].Least, this[x].Size));
                Narrow(x, Bounds.Within(this[z].Size));
                break;
            case ("int_min" or "int_max", [var x, var y, var z]):
                Extremum(z, [x, y], isMax: call.Stem == "int_max");
                break;
            case ("array_int_minimum" or "array_int_maximum", [var z, { Kind: TermKind.Array, Items: [_, ..] items }]):
                Extremum(z, items, isMax: call.Stem == "array_int_maximum");
                break;
            case (_, [var index, { Kind: TermKind.Array } options, var z])
                when call.Stem.Contains("_element", StringComparison.Ordinal):
                Narrow(index, new Bounds(1, options.Items.Length));
                Narrow(z, this[options]);
                break;
            case ("cpengine_circuit" or "fzn_circuit" or "cpengine_inverse" or "fzn_inverse", _):
            case ("cpengine_subcircuit", _):
                Indices(call.Arguments);
                break;
            case (_, [var x, var y, var z]):
                Arithmetic(call.Stem, x, y, z);
                break;
        }
    }

    /// <summary>Each part is at most the limit less the least of the others, of which none may be infinite.</summary>
    void SumAtMost((double Weight, Term Term)[] sum, int sign, double limit)
    {
        var (total, size, infinite) = (0.0, 0.0, 0);
        foreach (var (weight, term) in sum)
        {
            var least = Least(sign * weight, term);
            (total, size, infinite) = double.IsFinite(least)
                ? (total + least, size + Math.Abs(least), infinite)
                : (total, size, infinite + 1);
        }

        var room = limit - total + (size < Bounds.Exact / 2 ? 0 : size * Bounds.Slack);
        foreach (var (weight, term) in infinite <= 1 && double.IsFinite(size) ? sum : [])
        {
            var least = Least(sign * weight, term);
            if (weight != 0 && (infinite == 0 || !double.IsFinite(least)))
            {
                var most = (room + (infinite == 0 ? least : 0)) / (sign * weight);
                Narrow(term, sign * weight > 0 ? Bounds.AtMost(most) : Bounds.AtLeast(most));
            }
        }
    }

    double Least(double weight, Term term) => Bounds.Times(weight, weight > 0 ? this[term].Min : this[term].Max);

    void Extremum(Term result, Term[] operands, bool isMax)
    {
        Narrow(result, isMax
            ? new Bounds(operands.Max(x => this[x].Min), operands.Max(x => this[x].Max))
            : new Bounds(operands.Min(x => this[x].Min), operands.Min(x => this[x].Max)));
        Narrow(Term.OfArray(operands), isMax ? Bounds.AtMost(this[result].Max) : Bounds.AtLeast(this[result].Min));
    }

    /// <summary>The arrays hold indices into each other, which begin at 1 or at one of the other arguments.</summary>
    void Indices(Term[] arguments)
    {
        var reach = arguments.Sum(
            argument => argument.Kind == TermKind.Array ? argument.Items.Length : this[argument].Size);
        Array.ForEach(arguments, argument => Narrow(argument, Bounds.Within(reach)));
    }

    void Arithmetic(string name, Term x, Term y, Term z)
    {
        switch (name)
        {
            case "int_times":
                var isSquare = x.Kind == TermKind.Variable && y.Kind == TermKind.Variable && x.Value == y.Value;
                Narrow(z, this[x].Times(this[y]).Intersect(isSquare ? Bounds.AtLeast(0) : Bounds.All));
                Narrow(
                    x, isSquare || this[y].Least > 0 || this[z].Least > 0 ? Bounds.Within(this[z].Size) : Bounds.All);
                Narrow(y, this[x].Least > 0 || this[z].Least > 0 ? Bounds.Within(this[z].Size) : Bounds.All);
                break;
            case "int_div":
                Narrow(z, Bounds.Within(this[x].Size));
                Narrow(z, this[x].Min >= 0 && this[y].Min >= 0 ? Bounds.AtLeast(0) : Bounds.All);
                Narrow(x, Bounds.Within(Bounds.Times(this[z].Size + 1, this[y].Size)));
                break;
            case "int_mod":
                Narrow(z, Bounds.Within(this[y].Size).Intersect(this[x].Hull(new Bounds(0, 0))));
                break;
            case "int_pow" or "int_pow_fixed":
                Narrow(z, Bounds.Within(Math.Ceiling(Math.Pow(Math.Max(1, this[x].Size), Math.Max(0, this[y].Max)))));
                Narrow(x, this[y].Min >= 1 ? Bounds.Within(this[z].Size) : Bounds.All);
                Narrow(y, this[z].Least >= 2 ? new Bounds(1, Math.Log2(this[z].Size) + 1) : Bounds.All);
                break;
        }
    }
}
