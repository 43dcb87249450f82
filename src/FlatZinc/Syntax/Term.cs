namespace CpEngine.FlatZinc.Syntax;

internal enum TermKind : byte
{
    Bool,
    Int,
    Float,
    String,
    Set,
    Variable,
    Array,

    /// <summary>An annotation, with or without arguments.</summary>
    Call,
}

/// <summary>An expression, with every declared name already replaced by what it stands for.</summary>
internal readonly struct Term
{
    readonly object? content;

    Term(TermKind kind, long value, object? content) => (Kind, Value, this.content) = (kind, value, content);

    public TermKind Kind { get; }

    /// <summary>An integer, 0 or 1 for a Boolean, or a variable's place in <see cref="Document.Variables"/>.</summary>
    public long Value { get; }

    public IntSet Set => (IntSet)content!;

    /// <summary>An array's elements, or an annotation's arguments.</summary>
    public Term[] Items => Kind == TermKind.Call ? ((CallContent)content!).Arguments : (Term[])content!;

    /// <summary>An annotation's name, or null for any other term.</summary>
    public string? Name => (content as CallContent)?.Name;

    /// <summary>The value of an integer or a float, or null for any other term.</summary>
    public double? Real => Kind == TermKind.Int ? Value : content as double?;

    public bool IsConstant => Kind is TermKind.Bool or TermKind.Int;

    public static Term OfBool(bool value) => new(TermKind.Bool, value ? 1 : 0, null);

    public static Term OfInt(long value) => new(TermKind.Int, value, null);

    public static Term OfFloat(double value) => new(TermKind.Float, 0, value);

    public static Term OfSet(IntSet set) => new(TermKind.Set, 0, set);

    /// <summary>A range keeps its lower end, since an empty index set is printed as it was written.</summary>
    public static Term OfRange(long min, long max) => new(TermKind.Set, min, IntSet.Range(min, max));

    public static Term OfVariable(int index) => new(TermKind.Variable, index, null);

    public static Term OfArray(Term[] items) => new(TermKind.Array, 0, items);

    public static Term OfCall(string name, Term[] arguments) => new(TermKind.Call, 0, new CallContent(name, arguments));

    /// <summary>
    /// A set of floats or a string: legal in parameters and annotations, where nothing reads its value.
    /// </summary>
    public static Term Opaque(TermKind kind) => new(kind, 0, null);

    sealed class CallContent(string name, Term[] arguments)
    {
        public string Name => name;

        public Term[] Arguments => arguments;
    }
}
