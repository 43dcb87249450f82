namespace CpEngine.Tests.Fuzzing;

/// <summary>A variable of a random model, or a constant when <paramref name="Variable"/> is negative.</summary>
internal sealed record Operand(string Text, int Variable, long Constant = 0)
{
    public long this[long[] values] => Variable < 0 ? Constant : values[Variable];

    public static Operand Of(long constant) => new($"{constant}", -1, constant);

    public static Operand Of(bool constant) => new(constant ? "true" : "false", -1, constant ? 1 : 0);

    public override string ToString() => Text;
}

/// <summary>A call of a predicate, with its meaning written straight from the specification.</summary>
/// <param name="Name">The predicate.</param>
/// <param name="Arguments">Operands, numbers, text, or arrays of those.</param>
/// <param name="Holds">Whether an assignment satisfies it.</param>
internal sealed record Call(string Name, object[] Arguments, Func<long[], bool> Holds)
{
    public string Annotation { get; init; } = "";

    public IEnumerable<int> Variables =>
        Arguments.SelectMany(argument => argument as Operand[] ?? [argument as Operand])
            .Where(o => o?.Variable >= 0).Select(o => o.Variable);

    public static string Format(string name, params object[] arguments) =>
        $"constraint {name}({Join(arguments.Select(argument => argument is Array list ? $"[{Join(list.Cast<object>())}]" : argument))})";

    public Call Reified(Operand truth) => new(Name + "_reif", [.. Arguments, truth], v => Holds(v) == (truth[v] == 1));

    public Call ImpliedBy(Operand condition) => new(Name + "_imp", [.. Arguments, condition], v => condition[v] == 0 || Holds(v));

    public override string ToString() => $"{Format(Name, Arguments)}{Annotation};";

    static string Join(IEnumerable<object> items) => string.Join(", ", items);
}
