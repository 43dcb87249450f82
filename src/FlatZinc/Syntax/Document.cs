namespace CpEngine.FlatZinc.Syntax;

/// <summary>A parsed FlatZinc file. Offsets point into its text, so that later errors can name a line and column.</summary>
internal sealed class Document(string text)
{
    public List<VariableItem> Variables { get; } = [];

    public List<ConstraintItem> Constraints { get; } = [];

    public List<OutputItem> Outputs { get; } = [];

    public SolveItem Solve { get; set; }

    public FlatZincException Error(int offset, string reason) => FlatZincException.At(text, offset, reason);

    /// <summary>Lets go of the text and the constraints, which outweigh the model that is made of them.</summary>
    public void Release()
    {
        Constraints.Clear();
        (Constraints.Capacity, text) = (0, "");
    }

    public bool IsBool(Term term) => term.Kind == TermKind.Bool || (term.Kind == TermKind.Variable && Variables[(int)term.Value].IsBool);

    public bool IsInt(Term term) => term.Kind == TermKind.Int || (term.Kind == TermKind.Variable && !Variables[(int)term.Value].IsBool);
}

/// <summary>A variable. Booleans and unbounded integers have no domain.</summary>
internal readonly record struct VariableItem(string Name, bool IsBool, IntSet? Domain, int Offset);

internal readonly record struct ConstraintItem(string Predicate, Term[] Arguments, Term[] Annotations, int Offset);

/// <summary>Something to print with each solution. Only arrays have index sets.</summary>
internal readonly record struct OutputItem(string Name, Term Value, Term[]? IndexSets);

internal readonly record struct SolveItem(Goal Goal, Term Objective, Term[] Annotations, int Offset);

internal enum Goal
{
    Satisfy,
    Minimize,
    Maximize,
}
