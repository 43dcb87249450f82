using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine.Models.Batching;

/// <summary>A set of job numbers below <see cref="Capacity"/>, as a value. It is enumerated in ascending order.</summary>
internal readonly record struct JobSet(ulong A, ulong B, ulong C)
{
    public const int Capacity = 192;

    public bool IsEmpty => (A | B | C) == 0;

    public int Count => BitOperations.PopCount(A) + BitOperations.PopCount(B) + BitOperations.PopCount(C);

    public static JobSet operator |(JobSet x, JobSet y) => new(x.A | y.A, x.B | y.B, x.C | y.C);

    public static JobSet operator &(JobSet x, JobSet y) => new(x.A & y.A, x.B & y.B, x.C & y.C);

    public static JobSet operator -(JobSet x, JobSet y) => new(x.A & ~y.A, x.B & ~y.B, x.C & ~y.C);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static JobSet Of(int job) => new(job < 64 ? 1UL << job : 0, job >> 6 == 1 ? 1UL << job : 0, job >= 128 ? 1UL << job : 0);

    public bool Overlaps(JobSet other) => ((A & other.A) | (B & other.B) | (C & other.C)) != 0;

    public bool Contains(int job) => Overlaps(Of(job));

    public override int GetHashCode()
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        var hash = A * Golden;
        hash = (hash ^ (hash >> 32) ^ B) * Golden;
        hash = (hash ^ (hash >> 32) ^ C) * Golden;
        return (int)(hash >> 32);
    }

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(JobSet set)
    {
        ulong word = set.A;
        ulong second = set.B;
        ulong third = set.C;
        int offset;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (word == 0)
            {
                if ((second | third) == 0)
                {
                    return false;
                }

                word = second;
                second = third;
                third = 0;
                offset += 64;
            }

            Current = offset + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            return true;
        }
    }
}
