using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>The <see cref="CpEngine.Model"/> of a FlatZinc file, with what it takes to search it and print its solutions.</summary>
internal sealed class TranslatedModel
{
    /// <exception cref="FlatZincException">A predicate is unknown, its arguments do not fit, or a number is too large.</exception>
    public TranslatedModel(Document document)
    {
        Document = document;
        var isAbsorbed = new bool[document.Constraints.Count];
        var aliases = new Aliases(document, isAbsorbed);
        var disjunctions = new PairwiseDisjunctions(document, aliases, isAbsorbed);
        Variables = new VariableTable(document, aliases, Model);

        // The second pass sees the conditions that the first has made true, which is how durations get fixed where there is no choice.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < isAbsorbed.Length; i++)
            {
                isAbsorbed[i] = isAbsorbed[i] || TryRestrict(document.Constraints[i]);
            }
        }

        var distances = new HiddenDistances(document, Variables, isAbsorbed);
        var flags = new HiddenFlags(document, aliases, Variables, isAbsorbed);

        // The offset follows the item in hand, since the model refuses a number that is too large without knowing where it came from.
        var offset = 0;
        try
        {
            for (var variable = 0; variable < document.Variables.Count; variable++)
            {
                offset = document.Variables[variable].Offset;
                if (!disjunctions.IsDropped[variable] && !flags.IsInlined(variable) && !distances.IsDropped(variable))
                {
                    _ = Variables[Term.OfVariable(variable)];
                }
            }

            distances.Define(Model);
            var resources = new Resources(Model);
            var predicates = new Predicates(document, Variables, resources);
            foreach (var i in flags.Inlined)
            {
                (offset, isAbsorbed[i]) = (document.Constraints[i].Offset, true);
                predicates.Inline(document.Constraints[i], flags.SignatureOf(i));
            }

            foreach (var i in Enumerable.Range(0, isAbsorbed.Length).Where(i => !isAbsorbed[i]))
            {
                var item = document.Constraints[i];
                offset = item.Offset;
                Model.Add(predicates.Translate(item, flags.SignatureOf(i), flags.Forms[i]), item.Predicate);
            }

            offset = document.Solve.Offset;
            foreach (var machine in disjunctions.Machines())
            {
                KeepApart(machine, resources);
            }

            resources.AddOperations(SumsInPrecedences());
            SetObjective(document.Solve);
            Annotations = new SearchAnnotations(document, Variables, Model);
        }
        catch (Exception error) when (error is OverflowException or ArgumentException)
        {
            throw document.Error(offset, error.Message);
        }
    }

    public Model Model { get; } = new();

    public Document Document { get; }

    public VariableTable Variables { get; }

    public SearchAnnotations Annotations { get; }

    bool TryRestrict(ConstraintItem item) => (item.Predicate, item.Arguments) switch
    {
        ("set_in", [var x, { Kind: TermKind.Set } values]) => Document.IsInt(x) && Variables.TryRestrict(x, values.Set),
        ("int_eq", [var x, var y]) => TryFix(x, y),
        ("int_eq_imp" or "int_eq_reif", [var x, var y, var condition]) => Variables.IsTrue(condition) && TryFix(x, y),
        _ => false,
    };

    bool TryFix(Term x, Term y) =>
        Document.IsInt(x) && y.Kind == TermKind.Int && Variables.TryRestrict(x, IntSet.Range(y.Value, y.Value));

    /// <summary>Two tasks alone gain nothing from being called a machine, and their gaps may be set-up times.</summary>
    void KeepApart(List<PlainTask> machine, Resources resources)
    {
        var tasks = machine.ConvertAll(task => (Start: Variables[Term.OfVariable(task.Start)], task.Length));
        Model.Add(tasks is [var a, var b]
            ? (a.Start + a.Length <= b.Start) | (b.Start + b.Length <= a.Start)
            : new NoOverlap(tasks.Select(task => resources.Task(task.Start, task.Length, BoolVar.True))));
    }

    /// <summary>The x and y of each x + y ≤ z and x + y = z. The constraints' arguments have been checked by now.</summary>
    IEnumerable<(IntVar, IntVar)> SumsInPrecedences()
    {
        foreach (var item in Document.Constraints.Where(item => item.Predicate is "int_lin_le" or "int_lin_eq"))
        {
            var (weights, terms) = (item.Arguments[0].Items, item.Arguments[1].Items);
            if (weights.Length == 3 && Array.TrueForAll(weights, weight => Math.Abs(weight.Value) == 1)
                && weights.Sum(weight => weight.Value) is var sign and (1 or -1) && (sign == 1 || item.Predicate == "int_lin_eq"))
            {
                IntVar[] added = [.. terms.Where((_, i) => weights[i].Value == sign).Select(term => Variables[term])];
                yield return (added[0], added[1]);
            }
        }
    }

    void SetObjective(SolveItem solve)
    {
        if (solve.Goal == Goal.Minimize)
        {
            Model.Minimize(Variables[solve.Objective]);
        }
        else if (solve.Goal == Goal.Maximize)
        {
            Model.Maximize(Variables[solve.Objective]);
        }
    }
}
