using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>Hands out the arguments of one constraint from left to right, and checks their number and types.</summary>
internal sealed class Arguments(Document document, VariableTable variables, ConstraintItem item)
{
    int taken;

    public int Remaining => item.Arguments.Length - taken;

    public IntVar Int() => variables[IntTerm()];

    /// <inheritdoc cref="VariableTable.Operand"/>
    public Expr Operand() => variables.Operand(IntTerm());

    public BoolVar Bool() => variables.Bool(BoolTerm());

    public Term BoolTerm() => Next(static (file, term) => file.IsBool(term), "a Boolean");

    public Term[] BoolTerms() => NextArray(static (file, term) => file.IsBool(term), "an array of Booleans");

    public long Number() => Next(static (_, term) => term.Kind == TermKind.Int, "an integer constant").Value;

    public IntSet Set() => Next(static (_, term) => term.Kind == TermKind.Set, "a constant set of integers").Set;

    public IntVar[] Ints() => variables.Of(NextArray(static (file, term) => file.IsInt(term), "an array of integers"));

    public BoolVar[] Bools() => Array.ConvertAll(BoolTerms(), variables.Bool);

    public long[] Numbers() =>
        Array.ConvertAll(NextArray(static (_, term) => term.IsConstant, "an array of constants"), term => term.Value);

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

    Term IntTerm() => Next(static (file, term) => file.IsInt(term), "an integer");

    Term Next(Func<Document, Term, bool> fits, string kind) => Remaining > 0 && fits(document, item.Arguments[taken])
        ? item.Arguments[taken++]
        : throw Error($"needs {kind} as argument {taken + 1}");

    Term[] NextArray(Func<Document, Term, bool> fits, string kind)
    {
        var terms = Next(static (_, term) => term.Kind == TermKind.Array, kind).Items;
        foreach (var term in terms)
        {
            if (!fits(document, term))
            {
                throw Error($"needs {kind} as argument {taken}");
            }
        }

        return terms;
    }
}
