using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Hands out the arguments of one constraint from left to right, and checks their number and types.</summary>
internal sealed class Arguments(Document document, VariableTable variables, ConstraintItem item)
{
    int taken;

    public int Remaining => item.Arguments.Length - taken;

    public IntVar Int() => variables[Next(document.IsInt, "an integer")];

    public BoolVar Bool() => variables.Bool(BoolTerm());

    public Term BoolTerm() => Next(document.IsBool, "a Boolean");

    public Term[] BoolTerms() => NextArray(document.IsBool, "an array of Booleans");

    public long Number() => Next(term => term.Kind == TermKind.Int, "an integer constant").Value;

    public IntSet Set() => Next(term => term.Kind == TermKind.Set, "a constant set of integers").Set;

    public IntVar[] Ints() => Array.ConvertAll(NextArray(document.IsInt, "an array of integers"), term => variables[term]);

    public BoolVar[] Bools() => Array.ConvertAll(BoolTerms(), variables.Bool);

    public long[] Numbers() => Array.ConvertAll(NextArray(term => term.IsConstant, "an array of constants"), term => term.Value);

    public bool HasAnnotation(string name) => Array.Exists(item.Annotations, annotation => annotation.Name == name);

    /// <summary>Checks that the array just taken has the given length, as an earlier one has.</summary>
    public T[] OfLength<T>(int length, T[] array) =>
        array.Length == length ? array : throw Error($"needs {length} elements in argument {taken}, not {array.Length}");

    public void End()
    {
        if (Remaining > 0)
        {
            throw Error($"takes {taken} arguments, not {item.Arguments.Length}");
        }
    }

    public FlatZincException Error(string complaint) => document.Error(item.Offset, $"'{item.Predicate}' {complaint}");

    Term Next(Predicate<Term> fits, string kind) =>
        Remaining > 0 && fits(item.Arguments[taken]) ? item.Arguments[taken++] : throw Error($"needs {kind} as argument {taken + 1}");

    Term[] NextArray(Predicate<Term> fits, string kind) =>
        Next(term => term.Kind == TermKind.Array && Array.TrueForAll(term.Items, fits), kind).Items;
}
