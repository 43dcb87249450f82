namespace CpEngine.Testing.Cases;

/// <summary>Lists simpler variants of a failing case: first of its posting, then of its arguments, then of its walk.</summary>
internal sealed class CaseShrinker(Action<Draw> build)
{
    /// <summary>Simpler arguments change what a walk does, so they also get this many new walks in which to fail.</summary>
    const int NewWalks = 3;

    public IEnumerable<TestCase> Shrink(TestCase failing)
    {
        List<TestCase> simplerPostings = [];
        if (failing.Posting != Posting.Plain)
        {
            simplerPostings.Add(failing with { Posting = Posting.Plain });
        }

        if (failing.HasValueLiterals)
        {
            simplerPostings.Add(failing with { HasValueLiterals = false });
        }

        return simplerPostings.Concat(SimplerArguments(failing)).SelectMany(WithNewWalks)
            .Concat(SimplerWalks(failing.Steps).Select(steps => failing with { Steps = steps }));
    }

    static IEnumerable<TestCase> WithNewWalks(TestCase simpler) =>
        Enumerable.Range(0, NewWalks).Select(walk => simpler with { Steps = Step.RandomWalk(new(simpler.Seed ^ walk)) }).Prepend(simpler);

    static IEnumerable<long[]> Edits(ChoiceSequence choices)
    {
        long[] made = [.. choices.Made];
        foreach (var (length, element) in choices.Elements.Where(element => made[element.Length] > 0))
        {
            long[] shorter = [.. made[..element.Start], .. made[element.End..]];
            shorter[length]--;
            yield return shorter;
        }

        for (var place = 0; place < made.Length; place++)
        {
            foreach (var smaller in new[] { 0, made[place] / 2, made[place] - 1 }.Distinct().Where(value => made[place] > 0))
            {
                yield return [.. made[..place], smaller, .. made[(place + 1)..]];
            }

            // A range is a width and then a first value, so this narrows it from below.
            if (made[place] > 0 && place + 1 < made.Length)
            {
                yield return [.. made[..place], made[place] - 1, made[place + 1] + 1, .. made[(place + 2)..]];
            }

            // Turning a feature off may leave the choices that it took unused.
            for (var unused = 1; made[place] == 1 && unused <= Math.Min(4, made.Length - place - 1); unused++)
            {
                yield return [.. made[..place], 0, .. made[(place + 1 + unused)..]];
            }
        }
    }

    static IEnumerable<Step[]> SimplerWalks(Step[] steps)
    {
        for (var size = steps.Length; size > 0; size /= 2)
        {
            for (var first = steps.Length - size; first >= 0; first -= size)
            {
                yield return [.. steps[..first], .. steps[(first + size)..]];
            }
        }

        for (var place = 0; place < steps.Length; place++)
        {
            if (steps[place] is { Undo: > 0 } or { JoinsNext: true })
            {
                yield return [.. steps[..place], steps[place] with { Undo = 0, JoinsNext = false }, .. steps[(place + 1)..]];
            }
        }
    }

    static bool IsSimpler(long[] choices, long[] than) =>
        choices.Length != than.Length ? choices.Length < than.Length : choices.AsSpan().SequenceCompareTo(than) < 0;

    IEnumerable<TestCase> SimplerArguments(TestCase failing)
    {
        if (Replay(failing) is not { } current)
        {
            yield break;
        }

        foreach (var edit in Edits(current))
        {
            if (Replay(failing with { Choices = edit }) is { } replayed && IsSimpler([.. replayed.Made], [.. current.Made]))
            {
                yield return failing with { Choices = [.. replayed.Made] };
            }
        }
    }

    /// <summary>The choices that a case really makes; null if the model refuses its arguments.</summary>
    ChoiceSequence? Replay(TestCase testCase)
    {
        var choices = new ChoiceSequence(testCase.Choices, testCase.Seed);
        try
        {
            build(new(choices));
            return choices;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
