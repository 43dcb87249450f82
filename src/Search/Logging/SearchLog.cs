namespace CpEngine;

/// <summary>Writes a line for each progress report of a solve, at once and in order.</summary>
/// <remarks>It serves as <see cref="SolveOptions.Progress"/>, and as the progress of a ready-made model.</remarks>
/// <param name="writer">Where the lines go, such as <see cref="Console.Out"/>.</param>
/// <example><code>model.Solve(new() { Progress = new SearchLog(Console.Out) });</code></example>
public sealed class SearchLog(TextWriter writer) : IProgress<object>
{
    readonly TextWriter writer = writer ?? throw new ArgumentNullException(nameof(writer));

    void IProgress<object>.Report(object value)
    {
        writer.WriteLine(value);
        writer.Flush();
    }
}
