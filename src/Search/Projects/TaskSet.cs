using System.Numerics;

namespace CpEngine.Projects;

/// <summary>A set of tasks numbered from 0 to 63.</summary>
internal readonly record struct TaskSet(ulong Bits)
{
    public const int MaxCount = 64;

    public bool IsEmpty => Bits == 0;

    public int First => BitOperations.TrailingZeroCount(Bits);

    public static TaskSet operator +(TaskSet set, int task) => new(set.Bits | (1UL << task));

    public static TaskSet operator -(TaskSet set, int task) => new(set.Bits & ~(1UL << task));

    public static TaskSet operator -(TaskSet set, TaskSet other) => new(set.Bits & ~other.Bits);

    public static TaskSet operator |(TaskSet set, TaskSet other) => new(set.Bits | other.Bits);

    public static TaskSet operator &(TaskSet set, TaskSet other) => new(set.Bits & other.Bits);

    public static TaskSet Of(IEnumerable<int> tasks) => tasks.Aggregate(default(TaskSet), (set, task) => set + task);

    public bool Contains(int task) => ((Bits >> task) & 1) != 0;

    public Enumerator GetEnumerator() => new(Bits);

    public struct Enumerator(ulong left)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            Current = BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            return Current < MaxCount;
        }
    }
}
