using CpEngine.FlatZinc.Ranges;
using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Gives each class of aliases one variable of the model, created when it is first asked for.</summary>
internal sealed class VariableTable
{
    /// <summary>An integer without declared bounds is searched within plus or minus this, at least.</summary>
    public const long Unbounded = 1_000_000_000_000_000;

    readonly Document document;
    readonly Aliases aliases;
    readonly Model model;

    // By root.
    readonly IntSet?[] domains;
    readonly IntVar?[] variables;

    /// <summary>By twice a Boolean root, plus one for its opposite: the constraint that it is true.</summary>
    readonly Constraint?[] formulas;

    /// <summary>By variable: the expression that has taken its place.</summary>
    readonly Dictionary<long, Expr> meanings = [];

    public VariableTable(Document document, Aliases aliases, Model model)
    {
        (this.document, this.aliases, this.model) = (document, aliases, model);
        (domains, variables) = (new IntSet?[document.Variables.Count], new IntVar?[document.Variables.Count]);
        formulas = new Constraint?[2 * variables.Length];
        for (var i = 0; i < domains.Length; i++)
        {
            var (name, _, domain, offset) = document.Variables[i];
            if (domain is not null && !TryRestrict(Term.OfVariable(i), domain))
            {
                throw document.Error(offset, $"the domain of '{name}' goes beyond ±{Limits.MaxValue}");
            }
        }
    }

    /// <summary>The ranges of the variables that have no domain; null if all have one.</summary>
    public AssumedRanges? Assumed { get; private set; }

    /// <summary>The model's variables so far, without those that have one value.</summary>
    public IEnumerable<IntVar> Roots => variables.OfType<IntVar>().Where(variable => variable.LowerBound < variable.UpperBound);

    /// <summary>An integer or Boolean term as a number.</summary>
    public IntVar this[Term term]
    {
        get
        {
            if (term.IsConstant)
            {
                return IntVar.Constant(term.Value);
            }

            var (root, sign, offset) = aliases.Of(term.Value);
            var variable = variables[root] ??= Create(root);
            return sign < 0 ? -variable + offset : offset == 0 ? variable : variable + offset;
        }
    }

    public IntVar[] Of(Term[] terms)
    {
        var numbers = new IntVar[terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            numbers[i] = this[terms[i]];
        }

        return numbers;
    }

    public BoolVar Bool(Term term)
    {
        if (term.IsConstant)
        {
            return term.Value == 1 ? BoolVar.True : BoolVar.False;
        }

        var alias = aliases.Of(term.Value);
        var root = (BoolVar)this[Term.OfVariable(alias.Root)];
        return alias.Sign < 0 ? !root : root;
    }

    /// <summary>The constraint that a Boolean term is true, or false.</summary>
    public Constraint Formula(Term term, bool isNegated)
    {
        if (term.IsConstant)
        {
            return term.Value == 1 != isNegated ? BoolVar.True : BoolVar.False;
        }

        var place = PlaceOf(term) ^ (isNegated ? 1 : 0);
        return formulas[place] ??= variables[place >> 1] is null && formulas[place ^ 1] is { } opposite ? !opposite
            : isNegated ? !Bool(term)
            : Bool(term);
    }

    /// <summary>Lets a constraint stand for a Boolean, which then needs no variable.</summary>
    public void Define(Term flag, Constraint meaning) => formulas[PlaceOf(flag)] = meaning;

    /// <summary>Lets an expression stand for an integer without aliases that is only compared.</summary>
    public void Define(Term number, Expr meaning) => meanings[number.Value] = meaning;

    /// <summary>A side of a comparison.</summary>
    public Expr Operand(Term term) =>
        !term.IsConstant && meanings.TryGetValue(term.Value, out var meaning) ? meaning : this[term];

    /// <summary>The domain of a variable's root; null if it has none.</summary>
    public IntSet? DomainOf(Term variable) => domains[aliases.Of(variable.Value).Root];

    /// <summary>Whether a variable's domain leaves its root anything but both 0 and 1.</summary>
    public bool IsSettled(int variable) =>
        domains[aliases.Of(variable).Root] is { } domain
            && !Array.Exists(domain.Ranges, range => range is ( <= 0, >= 1));

    /// <summary>Whether a term is a Boolean whose domain has been narrowed to true.</summary>
    public bool IsTrue(Term term) => document.IsBool(term) && (term.IsConstant
        ? term.Value == 1
        : aliases.Of(term.Value) is var (root, sign, offset) && domains[root]?.Ranges is [var (min, max)] && min == max
            && (sign * min) + offset == 1);

    /// <summary>Narrows a variable before any is created. False for a constant, or a set that the engine's values cannot hold.</summary>
    public bool TryRestrict(Term term, IntSet values)
    {
        if (term.Kind != TermKind.Variable || (!values.IsEmpty && Math.Max(-values.Min, values.Max) > Limits.MaxValue))
        {
            return false;
        }

        var (root, sign, offset) = aliases.Of(term.Value);
        if (sign < 0 || offset != 0)
        {
            values = IntSet.Union(
                [.. values.Ranges.Select(r => sign > 0 ? (r.Min - offset, r.Max - offset) : (offset - r.Max, offset - r.Min))]);
        }

        domains[root] = domains[root]?.Intersect(values) ?? values;
        return true;
    }

    int PlaceOf(Term flag) => aliases.Of(flag.Value) is var (root, sign, _) ? (2 * root) + (sign < 0 ? 1 : 0) : 0;

    IntVar Create(int root)
    {
        var (item, domain) = (document.Variables[root], domains[root]);
        if (domain is null && !item.IsBool)
        {
            var (min, max) = (Assumed ??= new AssumedRanges(document)).Assume(root);
            return model.NewIntVar(item.Name, min, max);
        }

        domain = item.IsBool ? domain?.Intersect(IntSet.Range(0, 1)) : domain;
        if (domain is { IsEmpty: true })
        {
            model.Add(Constraint.Any(), $"{item.Name} has a value");
            return BoolVar.False;
        }

        if (domain is not null && domain.Min == domain.Max)
        {
            return !item.IsBool ? IntVar.Constant(domain.Min) : domain.Min == 1 ? BoolVar.True : BoolVar.False;
        }

        return item.IsBool ? model.NewBoolVar(item.Name)
            : domain is { Ranges.Length: > 1 } ? model.NewIntVar(item.Name, domain.Members())
            : model.NewIntVar(item.Name, domain!.Min, domain.Max);
    }
}
