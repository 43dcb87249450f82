using System.Text;
using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>A broken law.</summary>
/// <param name="Law">Its name.</param>
/// <param name="Detail">What went wrong.</param>
/// <param name="Walk">The walk that led there; null if it took none.</param>
internal sealed record Breach(string Law, string Detail, Walk? Walk)
{
    public string Report(Instance instance)
    {
        var report = new StringBuilder("Broken law: ").Append(Law).Append('\n').Append(Detail);
        var wording = new Wording(instance.Model);
        Section("Variables", instance.Model.Variables.Select(Wording.Declaration));
        Section("Constraints", instance.Model.Constraints.Where(added => !added.IsDefinition).Select(added => added.Description));
        Section("Drawn", instance.Constants.Count == 0 ? [] : [string.Join("; ", instance.Constants)]);
        Section("Decisions", Moves(wording));
        return report.ToString();

        void Section(string title, IEnumerable<string> lines)
        {
            if (string.Concat(lines.Select(line => $"\n  {line}")) is { Length: > 0 } text)
            {
                report.Append('\n').Append(title).Append(':').Append(text);
            }
        }
    }

    IEnumerable<string> Moves(Wording wording)
    {
        var depth = 0;
        foreach (var (level, decisions) in Walk?.History ?? [])
        {
            if (level < depth)
            {
                yield return level == 0 ? "back to the root" : $"back to just after {level}.";
            }

            depth = level + 1;
            yield return $"{depth}. {string.Join(" and ", decisions.Select(wording.Of))}";
        }
    }
}
