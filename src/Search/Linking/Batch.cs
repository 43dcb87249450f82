using CpEngine.Extending;
using CpEngine.Saving;
using CpEngine.Solving;

namespace CpEngine.Linking;

/// <summary>What one node tells the others, as plain data. Nothing in it rests on an earlier batch.</summary>
/// <param name="Sender">Tells a link its own batches.</param>
/// <param name="IsInfeasible">Whether it is proved that there is no solution.</param>
/// <param name="Bounds">As in <see cref="Standing.Bounds"/>.</param>
/// <param name="Leaders">As in <see cref="Standing.Leaders"/>, with the costs that the sender claims.</param>
/// <param name="Numbering">That of the variables in the clauses.</param>
/// <param name="Clauses">Each holds in every solution that beats the leader in its stage.</param>
internal sealed record Batch(
    long Sender,
    bool IsInfeasible,
    long[] Bounds,
    Leader[] Leaders,
    Numbering Numbering,
    IReadOnlyList<SharedClause> Clauses)
{
    /// <summary>Stands for the worker of a clause that came from another node.</summary>
    public const int Elsewhere = -1;

    /// <summary>No literal of the engine comes near this, and negating one within it cannot overflow.</summary>
    const long MaxBound = (1L << 62) + (1L << 61);

    public static Seal Seal { get; } = new("batch", [0x89, .. "CPB\r\n\u001A\n"u8], version: 1);

    /// <exception cref="InvalidDataException">It is damaged, or is for another model or engine.</exception>
    public static Batch Read(ReadOnlySpan<byte> whole, byte[] fingerprint, ModelSnapshot model)
    {
        using var stream = new MemoryStream(whole.ToArray());
        var bytes = new ByteReader(Seal.Open(stream, int.MaxValue));
        if (bytes.Left < fingerprint.Length || !bytes.Bytes(fingerprint.Length).SequenceEqual(fingerprint))
        {
            throw new InvalidDataException("The batch is for another model, or from another version of the engine.");
        }

        try
        {
            var batch = Read(bytes, model.Variables.Length, model.Objectives.Length);
            return bytes.Left == 0 ? batch : throw new InvalidDataException("It goes on after its clauses.");
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException(
                $"The batch is invalid at byte {Seal.HeaderBytes + bytes.Position}: {error.Message}", error);
        }
    }

    public byte[] ToBytes(byte[] fingerprint)
    {
        var bytes = new ByteWriter();
        bytes.Bytes(fingerprint);
        bytes.Signed(Sender);
        bytes.Count(IsInfeasible ? 1 : 0);
        Array.ForEach(Bounds, bytes.Signed);
        bytes.Count(Leaders.Length == 0 ? 0 : 1);
        for (var i = 0; i < Leaders.Length; i++)
        {
            var isRepeated = i > 0 && Leaders[i] == Leaders[i - 1];
            bytes.Count(isRepeated ? 1 : 0);
            if (!isRepeated)
            {
                Array.ForEach([.. Leaders[i].Costs, .. Leaders[i].Values.AsSpan(1)], bytes.Signed);
            }
        }

        bytes.Signed(Numbering.Build);
        bytes.Count(Numbering.Variables);
        bytes.Count(Clauses.Count);
        foreach (var clause in Clauses)
        {
            bytes.Count(clause.Stage);
            bytes.Count(clause.Glue);
            bytes.Count(clause.Literals.Length);
            foreach (var literal in clause.Literals)
            {
                bytes.Count(literal.Side);
                bytes.Signed(literal.Bound);
            }
        }

        return Seal.Close(bytes.Written);
    }

    static Batch Read(ByteReader bytes, int variables, int objectives)
    {
        var (sender, isInfeasible, bounds) = (bytes.Signed(), bytes.Unsigned(1) == 1, Numbers(objectives));
        var leaders = new Leader[bytes.Unsigned(isInfeasible ? 0 : 1) * Math.Max(1, objectives)];
        for (var i = 0; i < leaders.Length; i++)
        {
            var isRepeated = bytes.Unsigned(Math.Min(i, 1)) == 1;
            leaders[i] = isRepeated ? leaders[i - 1] : new(Numbers(objectives), [0, .. Numbers(variables)]);
        }

        var numbering = new Numbering(bytes.Signed(), bytes.Unsigned(int.MaxValue / 2));
        var clauses = new List<SharedClause>();
        for (var count = bytes.Count(); count > 0; count--)
        {
            var (stage, glue) = (bytes.Unsigned(Math.Max(0, objectives - 1)), bytes.Unsigned(int.MaxValue));
            var literals = new Literal[bytes.Count()];
            ModelReader.Require(literals.Length > 0 && numbering.Variables > 0, "A clause is empty.");
            foreach (ref var literal in literals.AsSpan())
            {
                literal = new(bytes.Unsigned((2 * numbering.Variables) - 1), bytes.Signed(-MaxBound, MaxBound));
            }

            clauses.Add(new(Elsewhere, stage, Math.Clamp(glue, 1, literals.Length), literals));
        }

        return new(sender, isInfeasible, bounds, leaders, numbering, clauses);

        long[] Numbers(int count)
        {
            var numbers = new long[count];
            foreach (ref var number in numbers.AsSpan())
            {
                number = bytes.Signed(-MaxBound, MaxBound);
            }

            return numbers;
        }
    }
}

/// <summary>A solution on its way, not yet checked.</summary>
/// <param name="Costs">One for each objective.</param>
/// <param name="Values">By variable index.</param>
internal sealed record Leader(long[] Costs, long[] Values);

/// <summary>Clauses speak of the engine's own variables, so they pass only between states that agree in this.</summary>
/// <param name="Build">Tells apart even two builds that have the same version.</param>
/// <param name="Variables">How many the set-up makes; 0 until a state has been built.</param>
internal readonly record struct Numbering(long Build, int Variables);
