using FsCheck;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace CpEngine.Testing;

/// <summary>Runs a property from any test framework.</summary>
public static class PropertyExtensions
{
    /// <summary>FsCheck's generator takes an odd increment beside its seed. This one is the golden ratio, as in SplitMix.</summary>
    const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>Tries a property on random cases, and throws if one fails.</summary>
    /// <param name="property">For instance, from <see cref="PropagatorLaws"/>.</param>
    /// <param name="cases">How many cases to try.</param>
    /// <param name="seed">The same seed gives the same cases. Without one, each call tries new ones.</param>
    /// <exception cref="LawViolationException">A case failed.</exception>
    public static void Verify(this Property property, int cases = 100, ulong? seed = null)
    {
        ArgumentNullException.ThrowIfNull(property);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cases);
        var start = seed ?? (ulong)System.Random.Shared.Next();
        var runner = new SilentRunner();
        var replay = new Replay(new Rnd(start, Increment), FSharpOption<int>.None);
        Check.One(Config.Default.WithMaxTest(cases).WithReplay(replay).WithRunner(runner), property);
        if (runner.Failure is { } report)
        {
            throw new LawViolationException(report, start);
        }
    }

    sealed class SilentRunner : IRunner
    {
        public string? Failure { get; private set; }

        public void OnFinished(string name, TestResult result) => Failure = result switch
        {
            TestResult.Passed => null,
            TestResult.Failed { Item1.Labels: { IsEmpty: false } labels } => string.Join('\n', labels),
            _ => Runner.onFinishedToString(name, result),
        };

        public void OnStartFixture(Type fixture)
        {
        }

        public void OnArguments(int test, FSharpList<object> arguments, FSharpFunc<int, FSharpFunc<FSharpList<object>, string>> describe)
        {
        }

        public void OnShrink(FSharpList<object> arguments, FSharpFunc<FSharpList<object>, string> describe)
        {
        }
    }
}
