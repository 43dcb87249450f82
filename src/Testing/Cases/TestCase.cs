namespace CpEngine.Testing.Cases;

/// <summary>How a case posts the constraints under test.</summary>
internal enum Posting
{
    Plain,

    /// <summary>They bind only if a new Boolean is true.</summary>
    Conditional,

    /// <summary>They hold exactly if a new Boolean is true.</summary>
    Reified,
}

/// <summary>One test, as plain data.</summary>
/// <param name="Seed">For the arguments, unless there are <paramref name="Choices"/>, and for sampling solutions.</param>
/// <param name="Choices">What the arguments are made from, once shrinking has begun.</param>
/// <param name="Posting">How the constraints are posted.</param>
/// <param name="HasValueLiterals">Whether every value of every plain variable gets a literal, so that decisions can make holes.</param>
/// <param name="Steps">The walk.</param>
internal sealed record TestCase(int Seed, long[]? Choices, Posting Posting, bool HasValueLiterals, Step[] Steps)
{
    public static TestCase FromSeed(int seed, bool isAlwaysPlain)
    {
        var random = new Random(~seed);
        var posting = (isAlwaysPlain ? -1 : random.Next(8)) switch
        {
            0 or 1 => Posting.Conditional,
            2 => Posting.Reified,
            _ => Posting.Plain,
        };
        return new(seed, null, posting, random.Next(4) == 0, Step.RandomWalk(random));
    }

    public override string ToString() => $"case {Seed}";
}
