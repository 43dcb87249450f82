using CpEngine.Extending;

namespace CpEngine;

/// <summary>The capacity of a resource. A number, a variable and a <see cref="StepFunction"/> each convert to it.</summary>
public sealed class ResourceLimit
{
    static readonly StepFunction Flat = StepFunction.Constant(0);

    ResourceLimit(IntVar level, StepFunction profile) => (Level, Profile) = (level, profile);

    /// <summary>The part that is the same at all times: a number or a variable.</summary>
    internal IntVar Level { get; }

    /// <summary>The part that changes over time, which adds to <see cref="Level"/>. One of the two is always 0.</summary>
    internal StepFunction Profile { get; }

    internal static Codec Codec => Codec.Of<ResourceLimit>(
        "capacity",
        (writer, limit) => writer.Part(limit.Profile.PieceCount == 1 ? limit.Level : limit.Profile),
        reader => reader.Part<object>() switch
        {
            IntVar level => level,
            StepFunction profile => profile,
            _ => throw new InvalidDataException("It is neither a variable nor a step function."),
        });

    /// <summary>A constant capacity.</summary>
    public static implicit operator ResourceLimit(long capacity) => new(capacity, Flat);

    /// <summary>A capacity that the solver chooses, once for all times.</summary>
    public static implicit operator ResourceLimit(IntVar capacity) =>
        new(capacity ?? throw new ArgumentNullException(nameof(capacity)), Flat);

    /// <summary>A capacity that changes over time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A step is negative, or its time or value lies beyond <see cref="Limits.MaxValue"/>.
    /// </exception>
    public static implicit operator ResourceLimit(StepFunction capacity)
    {
        ArgumentNullException.ThrowIfNull(capacity);
        foreach (var (start, value) in capacity.Steps)
        {
            if (value < 0 || value > Limits.MaxValue || (start != long.MinValue && Math.Abs(start) > Limits.MaxValue))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(capacity), $"The capacity {value} from time {start} is negative, or lies beyond ±{Limits.MaxValue}.");
            }
        }

        return capacity.PieceCount == 1 ? capacity.Max : new ResourceLimit(0, capacity);
    }

    /// <summary>The number, the variable's name or the steps.</summary>
    public override string ToString() => Profile.PieceCount == 1 ? Level.ToString() : Profile.ToString();
}
