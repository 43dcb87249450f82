using CpEngine.Extending;
using CpEngine.FlatZinc.Syntax;
using CpEngine.Tree;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Reads the annotations of the solve item. What it does not know it passes over, with a warning.</summary>
internal sealed class SearchAnnotations
{
    readonly Document document;
    readonly VariableTable variables;
    readonly Model model;
    readonly List<Search> phases = [];
    int[]? occurrences;
    RestartPolicy? restarts;

    public SearchAnnotations(Document document, VariableTable variables, Model model)
    {
        (this.document, this.variables, this.model) = (document, variables, model);
        var pending = new Stack<Term>([Term.OfArray(document.Solve.Annotations)]);
        while (pending.TryPop(out var term))
        {
            if (term.Kind == TermKind.Array || term.Name is "seq_search" or "warm_start_array")
            {
                Array.ForEach([.. Enumerable.Reverse(term.Items)], pending.Push);
            }
            else if (term.Kind == TermKind.Call)
            {
                Read(term);
            }
        }
    }

    /// <summary>The search that the file asks for, if any.</summary>
    public Search? Search => phases.Count == 0 ? null
        : restarts is null ? Search.Sequence(phases)
        : new RestartingSearch(Search.Sequence(phases), restarts);

    public Assignment? WarmStart { get; private set; }

    /// <summary>The names of the annotations and choices that had no effect.</summary>
    public SortedSet<string> Ignored { get; } = new(StringComparer.Ordinal);

    static long Middle(BranchingContext context, IntVar variable)
    {
        // The nearest value below the mean of the bounds is the next one up in the mirrored domain.
        var twiceMean = context.Min(variable) + context.Max(variable);
        var (below, above) = (-context.Next(-(IntView)variable, -(twiceMean >> 1) - 1), context.Next(variable, twiceMean >> 1));
        return twiceMean - (2 * below) <= (2 * above) - twiceMean ? below : above;
    }

    static long Median(BranchingContext context, IntVar variable)
    {
        var (value, size) = (context.Min(variable), context.Size(variable));
        if (size == context.Max(variable) - value + 1 || size > Limits.MaxEncodedValues)
        {
            return value + ((context.Max(variable) - value) / 2);
        }

        for (var steps = (size - 1) / 2; steps > 0; steps--)
        {
            value = context.Next(variable, value);
        }

        return value;
    }

    void Read(Term annotation)
    {
        switch (annotation.Name, annotation.Items)
        {
            case ("int_search" or "bool_search", [var terms, { Name: { } select }, { Name: { } choose }, ..]) when AreNumbers(terms):
                phases.Add(Phase(Array.ConvertAll(terms.Items, term => variables[term]), Order(select, terms.Items), choose));
                break;
            case ("warm_start" or "warm_start_int" or "warm_start_bool", [var terms, var values])
                when AreNumbers(terms) && AreNumbers(values) && terms.Items.Length == values.Items.Length:
                WarmStart ??= new Assignment(model);
                foreach (var (term, value) in terms.Items.Zip(values.Items).Where(pair => pair.Second.IsConstant))
                {
                    WarmStart[variables[term]] ??= value.Value;
                }

                break;
            case ("restart_constant", [{ Kind: TermKind.Int, Value: > 0 and var scale }]):
                restarts = RestartPolicy.Constant(scale);
                break;
            case ("restart_linear", [{ Kind: TermKind.Int, Value: > 0 and var scale }]):
                restarts = RestartPolicy.Linear(scale);
                break;
            case ("restart_luby", [{ Kind: TermKind.Int, Value: > 0 and var scale }]):
                restarts = RestartPolicy.Luby(scale);
                break;
            case ("restart_geometric", [{ Real: >= 1 and var rate }, { Kind: TermKind.Int, Value: > 0 and var scale }]):
                restarts = RestartPolicy.Geometric(scale, Math.Min(rate, long.MaxValue));
                break;
            case ("restart_none", _):
                restarts = null;
                break;
            default:
                Ignored.Add(annotation.Name!);
                break;
        }
    }

    static bool AreNumbers(Term array) =>
        array.Kind == TermKind.Array && Array.TrueForAll(array.Items, term => term.IsConstant || term.Kind == TermKind.Variable);

    VariableOrder Order(string name, Term[] terms) => name switch
    {
        "input_order" => VariableOrder.Input,
        "first_fail" => VariableOrder.SmallestDomain,
        "anti_first_fail" => VariableOrder.LargestDomain,
        "smallest" => VariableOrder.SmallestMin,
        "largest" => VariableOrder.LargestMax,
        "smallest_largest" => VariableOrder.SmallestMax,
        "largest_smallest" => VariableOrder.LargestMin,
        "dom_w_deg" => VariableOrder.ConflictWeighted,
        "random" or "random_order" => VariableOrder.Random,
        "max_regret" => VariableOrder.By((context, variable) => context.Min(variable) - context.Next(variable, context.Min(variable))),
        "occurrence" => ByOccurrence(terms, sizeWeight: 0),
        "most_constrained" => ByOccurrence(terms, sizeWeight: 1),
        _ => Instead(name, VariableOrder.ConflictWeighted),
    };

    /// <summary>Being in more constraints is worth less than one value of the domain, so that it only breaks ties.</summary>
    VariableOrder ByOccurrence(Term[] terms, long sizeWeight)
    {
        occurrences ??= Occurrences.InConstraints(document);
        var rarity = new Dictionary<IntVar, double>();
        Array.ForEach(terms, term => rarity[variables[term]] = term.IsConstant ? 0 : 1.0 / (2 + occurrences[term.Value]));
        return VariableOrder.By((context, variable) => (sizeWeight * context.Size(variable)) + rarity[variable]);
    }

    Search Phase(IntVar[] terms, VariableOrder order, string choice) => choice switch
    {
        "indomain" or "indomain_min" => Search.AssignValue(terms, order, ValueOrder.Ascending),
        "indomain_max" => Search.AssignValue(terms, order, ValueOrder.Descending),
        "indomain_middle" => Search.AssignValue(terms, order, ValueOrder.By(Middle)),
        "indomain_median" => Search.AssignValue(terms, order, ValueOrder.By(Median)),
        "indomain_random" => Search.AssignValue(terms, order, ValueOrder.Random),
        "indomain_split" or "indomain_interval" => Search.SplitDomain(terms, order, ValueOrder.Ascending),
        "indomain_reverse_split" => Search.SplitDomain(terms, order, ValueOrder.Descending),
        "indomain_split_random" => Search.SplitDomain(terms, order, ValueOrder.Random),
        "outdomain_min" or "outdomain_max" or "outdomain_median" or "outdomain_random" =>
            new OppositeSearch(Phase(terms, order, "in" + choice["out".Length..])),
        _ => Instead(choice, Search.AssignValue(terms, order)),
    };

    T Instead<T>(string unknown, T substitute)
    {
        Ignored.Add(unknown);
        return substitute;
    }
}
