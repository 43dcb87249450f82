using CpEngine.Extending;
using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Puts the engine's numbers into the names of a model's variables.</summary>
internal sealed class Wording(ModelSnapshot model)
{
    public string Name(int variable) => variable <= model.Variables.Length ? model.Variables[variable - 1].Name : $"helper{variable}";

    public string Of(Literal literal) =>
        literal.Variable == 0 ? (literal.Bound <= 0 ? "true" : "false")
        : (literal.Side & 1) == 0 ? $"{Name(literal.Variable)} >= {literal.Bound}"
        : $"{Name(literal.Variable)} <= {-literal.Bound}";

    public string Of(ReadOnlySpan<Literal> literals) =>
        string.Join(" and ", literals.ToArray().Where(literal => literal.Variable != 0).Distinct().Select(Of).DefaultIfEmpty("nothing"));

    public string Of(Decision decision)
    {
        var relation = decision.Kind switch
        {
            DecisionKind.AtLeast => ">=",
            DecisionKind.AtMost => "<=",
            DecisionKind.Equal => "=",
            _ => "!=",
        };
        return $"{Name(decision.Variable)} {relation} {decision.Value}";
    }

    /// <summary>
    /// The values of the model's variables, without those of absent intervals, and of the helpers that the literals mention.
    /// </summary>
    public string Solution(long[] values, params IEnumerable<Literal> mentioned)
    {
        var solution = new Solution(model.Model, values);
        var helpers = mentioned.Select(literal => literal.Variable).Where(variable => variable > model.Variables.Length).Distinct();
        var shown = model.Variables.Where(variable => !solution.IsAbsent(variable)).Select(variable => variable.Index).Concat(helpers);
        return string.Join(", ", shown.Select(variable => $"{Name(variable)} = {values[variable]}"));
    }

    public static string Declaration(VariableInfo variable)
    {
        var domain = variable.Values is { } values ? $"{{{string.Join(", ", values)}}}" : $"{variable.Min}..{variable.Max}";
        var length = variable is { Role: VariableRole.Start, Interval.Length: { Info: null } fixedLength } ? $", length {fixedLength}" : "";
        return $"{variable.Name} in {domain}{length}{(variable.Presence is { } presence ? $", if {presence}" : "")}";
    }
}
