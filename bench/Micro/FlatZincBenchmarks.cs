using System.Globalization;
using System.Text;
using BenchmarkDotNet.Attributes;
using CpEngine.FlatZinc.Syntax;
using CpEngine.FlatZinc.Translation;

namespace CpEngine.Benchmarks;

/// <summary>Reading FlatZinc is linear, so ten times the text should take ten times as long.</summary>
public class FlatZincBenchmarks
{
    /// <summary>About what one variable of each kind and their three constraints take.</summary>
    const int BytesPerStep = 270;

    string text = "";

    [Params(5, 50)]
    public int Megabytes { get; set; }

    [GlobalSetup]
    public void WriteModel()
    {
        var steps = Megabytes * 1_000_000 / BytesPerStep;
        var (random, culture) = (new Random(1), CultureInfo.InvariantCulture);
        var file = new StringBuilder("array [1..3] of int: weights = [2,3,-1];\n");
        for (var i = 0; i < steps; i++)
        {
            file.Append(culture, $"var 0..1000: X_{i:D6}_;\nvar bool: B_{i:D6}_ ::var_is_introduced;\n");
        }

        for (var i = 0; i < steps; i++)
        {
            var (j, k) = (random.Next(steps), random.Next(steps));
            file.Append(culture, $"constraint int_lin_le(weights,[X_{i:D6}_,X_{j:D6}_,X_{k:D6}_],4000);\n");
            file.Append(culture, $"constraint int_le_reif(X_{i:D6}_,X_{j:D6}_,B_{i:D6}_):: defines_var(B_{i:D6}_);\n");
            file.Append(culture, $"constraint bool_clause([B_{i:D6}_,B_{j:D6}_],[B_{k:D6}_]);\n");
        }

        text = file.Append("solve satisfy;\n").ToString();
    }

    [Benchmark]
    public int Parse() => Parser.Parse(text).Constraints.Count;

    [Benchmark]
    public Model ParseAndTranslate() => new TranslatedModel(Parser.Parse(text)).Model;
}
