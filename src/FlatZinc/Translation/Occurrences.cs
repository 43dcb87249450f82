using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Counts how often the file mentions each variable.</summary>
internal static class Occurrences
{
    /// <summary>By variable, its mentions in the arguments of constraints.</summary>
    public static int[] InConstraints(Document document) => Count(document, document.Constraints.SelectMany(item => item.Arguments));

    /// <summary>By variable, its mentions in the output, the objective and the search.</summary>
    public static int[] Elsewhere(Document document) =>
        Count(document, [.. document.Outputs.Select(output => output.Value), document.Solve.Objective, .. document.Solve.Annotations]);

    static int[] Count(Document document, IEnumerable<Term> terms)
    {
        var counts = new int[document.Variables.Count];
        var pending = new Stack<Term>();
        foreach (var outermost in terms)
        {
            for (pending.Push(outermost); pending.TryPop(out var term);)
            {
                if (term.Kind == TermKind.Variable)
                {
                    counts[term.Value]++;
                }
                else if (term.Kind is TermKind.Array or TermKind.Call)
                {
                    Array.ForEach(term.Items, pending.Push);
                }
            }
        }

        return counts;
    }
}
