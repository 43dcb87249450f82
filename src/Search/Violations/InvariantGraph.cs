using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Violations;

/// <summary>
/// A model as a circuit from its free variables to the violations of its rules. A change recomputes only what it
/// reaches, and can be undone (invariants: Michel and Van Hentenryck, 2000).
/// </summary>
internal sealed class InvariantGraph
{
    readonly Gate[] gates;
    readonly long[] values;

    /// <summary>By sum: what its inputs have added since it was last computed.</summary>
    readonly long[] pending;
    readonly Rows<(int Gate, long Weight)> readers;

    /// <summary>The gates to recompute, as bits. They are taken in ascending order.</summary>
    readonly ulong[] isStale;
    readonly Vec<(int Gate, long Old)> journal = new();
    int firstStale = int.MaxValue;

    /// <summary>All free gates begin at their least values.</summary>
    public InvariantGraph(Gate[] gates, int modelVariables)
    {
        (this.gates, values, pending) = (gates, new long[gates.Length], new long[gates.Length]);
        (ModelValues, isStale) = (new long[modelVariables + 1], new ulong[(gates.Length >> 6) + 1]);
        var edges = new List<(int, (int, long))>();
        foreach (var (place, gate) in gates.Index())
        {
            StopSignal.PollCurrent();
            for (var i = 0; i < gate.Inputs.Length; i++)
            {
                var weight = gate.Operation == Operation.Sum ? gate.Weights[i] : 0;
                edges.Add((gate.Inputs[i], (place, weight)));
                pending[place] += weight * values[gate.Inputs[i]];
            }

            pending[place] += gate.Constant;
            Write(place, gate.Operation == Operation.Free ? gate.Least : Compute(place));
        }

        readers = new(gates.Length, edges);
    }

    /// <summary>The values of the model's variables, by index.</summary>
    public long[] ModelValues { get; }

    public int Count => gates.Length;

    public long Work { get; set; }

    /// <summary>The gates that have changed since the last commit or undo, each once.</summary>
    public ReadOnlySpan<(int Gate, long Old)> Changes => journal.Span;

    public long this[int gate] => values[gate];

    public Gate GateAt(int gate) => gates[gate];

    public ReadOnlySpan<(int Gate, long Weight)> ReadersOf(int gate) => readers[gate];

    /// <summary>Changes a free gate, at most once before each commit or undo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int gate, long value)
    {
        var change = value - values[gate];
        if (change == 0)
        {
            return;
        }

        journal.Add((gate, values[gate]));
        Write(gate, value);
        foreach (var (reader, weight) in readers[gate])
        {
            pending[reader] += weight * change;
            isStale[reader >> 6] |= 1UL << reader;
            firstStale = Math.Min(firstStale, reader >> 6);
        }

        Work += 1 + (readers[gate].Length >> 1);
    }

    /// <summary>Brings all gates up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propagate()
    {
        for (var word = firstStale; word < isStale.Length; word++)
        {
            while (isStale[word] != 0)
            {
                var gate = (word << 6) + System.Numerics.BitOperations.TrailingZeroCount(isStale[word]);
                isStale[word] &= isStale[word] - 1;
                Set(gate, Compute(gate));
            }
        }

        (firstStale, Work) = (int.MaxValue, Work + 1 + (isStale.Length >> 4));
    }

    public void Commit() => journal.Clear();

    public void Undo()
    {
        foreach (var (gate, old) in journal.Span)
        {
            Write(gate, old);
        }

        journal.Clear();
    }

    void Write(int gate, long value)
    {
        values[gate] = value;
        if (gates[gate].Variable is { } variable)
        {
            ModelValues[variable.Index] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    long Compute(int place)
    {
        var (gate, inputs) = (gates[place], gates[place].Inputs);
        Work += 2;
        switch (gate.Operation)
        {
            case Operation.Sum:
                (var sum, pending[place]) = (values[place] + pending[place], 0);
                return sum;
            case Operation.Clamp:
                return Math.Clamp(values[inputs[0]], gate.Least, gate.Most);
            case Operation.IsZero:
                return values[inputs[0]] == 0 ? 1 : 0;
            case Operation.Abs:
                return Math.Max(values[inputs[0]], -values[inputs[0]]);
            case Operation.Element:
                return values[inputs[1 + Math.Clamp(values[inputs[0]], 0, inputs.Length - 2)]];
            case Operation.Other:
                return gate.Procedure!(this);
        }

        var (extreme, isMax) = (values[inputs[0]], gate.Operation == Operation.Max);
        foreach (var input in inputs)
        {
            extreme = isMax ? Math.Max(extreme, values[input]) : Math.Min(extreme, values[input]);
        }

        Work += inputs.Length >> 2;
        return extreme;
    }
}
