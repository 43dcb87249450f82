using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>Numbers that return to their earlier values when the search backtracks.</summary>
public sealed class TrailedArray
{
    readonly TrailedMemory memory;
    readonly int first;

    internal TrailedArray(TrailedMemory memory, int length, long initial) =>
        (this.memory, first, Length) = (memory, memory.Allocate(length, initial), length);

    /// <summary>The number of elements.</summary>
    public int Length { get; }

    /// <summary>One element.</summary>
    public long this[int index]
    {
        get => memory[Cell(index)];
        set => memory[Cell(index)] = value;
    }

    int Cell(int index) => (uint)index < (uint)Length ? first + index : throw new ArgumentOutOfRangeException(nameof(index));
}

/// <summary>A number that returns to its earlier value when the search backtracks.</summary>
public sealed class TrailedValue
{
    readonly TrailedMemory memory;
    readonly int cell;

    internal TrailedValue(TrailedMemory memory, long initial) => (this.memory, cell) = (memory, memory.Allocate(1, initial));

    /// <summary>The number.</summary>
    public long Value
    {
        get => memory[cell];
        set => memory[cell] = value;
    }
}
