using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>An expression of the model, compiled to be evaluated on a <see cref="Plan"/>.</summary>
internal abstract class Quantity
{
    Quantity(params ReadOnlySpan<Quantity> parts)
    {
        var reads = new List<int>();
        foreach (var part in parts)
        {
            reads.AddRange(part.Reads);
            Size += part.Size;
            ReadsTimes |= part.ReadsTimes;
            IsConvex &= part.IsConvex;
        }

        Reads = reads.Count > 1 ? [.. reads.Distinct()] : [.. reads];
    }

    /// <summary>The tasks that it reads, and the complements of the choices.</summary>
    public int[] Reads { get; private init; }

    public bool ReadsTimes { get; private init; }

    /// <summary>The steps that an evaluation takes.</summary>
    public double Size { get; private init; } = 1;

    /// <summary>
    /// Whether it reads times only through sums, extremes and distances, and so is likely to have one valley.
    /// </summary>
    public bool IsConvex { get; private init; } = true;

    /// <summary>Whether it never falls when a time rises.</summary>
    public virtual bool IsRegular => !ReadsTimes;

    public abstract long Of(Plan plan);

    public sealed class Constant(long value) : Quantity
    {
        public long Value => value;

        public override long Of(Plan plan) => value;
    }

    public sealed class Chosen : Quantity
    {
        public Chosen(int choice) => Reads = [~choice];

        public override long Of(Plan plan) => plan.Choices[~Reads[0]];
    }

    /// <summary>1 if a task runs in one of some modes, and otherwise 0.</summary>
    public sealed class InMode : Quantity
    {
        public InMode(int task, bool[] modes) => (Reads, Modes) = ([task], modes);

        public bool[] Modes { get; }

        public override long Of(Plan plan) => plan.Modes[Reads[0]] is >= 0 and var mode && Modes[mode] ? 1 : 0;
    }

    /// <summary>The greatest of a floor and some events, each with an offset and a value for an absent task.</summary>
    public sealed class Latest : Quantity
    {
        public Latest(long floor, (int Event, long Offset, long IfAbsent)[] members)
        {
            (Floor, Members, ReadsTimes, Size) = (floor, members, true, 1 + (members.Length / 4));
            Reads = members is [var only] ? [only.Event >> 1] : [.. members.Select(m => m.Event >> 1).Distinct()];
        }

        public long Floor { get; }

        public (int Event, long Offset, long IfAbsent)[] Members { get; }

        public override bool IsRegular => true;

        /// <summary>Whether it is just the time of one event, plus a constant.</summary>
        public bool IsTime => Floor <= -Limits.MaxValue && Members.Length == 1;

        public static Latest At(int @event, long offset) => new(-Limits.MaxValue, [(@event, offset, -Limits.MaxValue)]);

        public Latest Plus(long shift) => new(
            Floor <= -Limits.MaxValue ? Floor : Floor + shift,
            Array.ConvertAll(Members, member => (member.Event, member.Offset + shift, member.IfAbsent + shift)));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override long Of(Plan plan)
        {
            var (latest, times, modes) = (Floor, plan.Times, plan.Modes);
            foreach (var (@event, offset, ifAbsent) in Members)
            {
                latest = Math.Max(latest, modes[@event >> 1] < 0 ? ifAbsent : times[@event] + offset);
            }

            return latest;
        }
    }

    /// <summary>
    /// By how much a time falls short of a date, or a floor if that is more: the usual form of earliness.
    /// </summary>
    public sealed class Shortfall(long floor, long date, Latest time) : Quantity(time)
    {
        readonly (int Event, long Offset, long IfAbsent) member = time.Members[0];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override long Of(Plan plan) => Math.Max(
            floor,
            date - (plan.Modes[member.Event >> 1] < 0 ? member.IfAbsent : plan.Times[member.Event] + member.Offset));
    }

    public sealed class Sum((Quantity Value, long Weight)[] terms, long constant)
        : Quantity(Array.ConvertAll(terms, term => term.Value))
    {
        public (Quantity Value, long Weight)[] Terms => terms;

        public long Offset => constant;

        public override bool IsRegular =>
            Array.TrueForAll(terms, term => !term.Value.ReadsTimes || (term.Weight > 0 && term.Value.IsRegular));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override long Of(Plan plan)
        {
            var sum = constant;
            foreach (var (value, weight) in terms)
            {
                sum += weight * value.Of(plan);
            }

            return sum;
        }
    }

    /// <summary>A function of the model. One that has no value gives that of the nearest arguments that do.</summary>
    public sealed class Call : Quantity
    {
        readonly Function function;
        readonly Quantity[] operands;

        public Call(Function function, Quantity[] operands)
            : base(operands)
        {
            (this.function, this.operands) = (function, operands);
            IsConvex &= !ReadsTimes || function is not (Function.Element or Function.Remainder);
            Size = function == Function.Element ? operands[0].Size + operands.Max(operand => operand.Size) : Size;
        }

        public override bool IsRegular => !ReadsTimes
            || (function is Function.Max or Function.Min && Array.TrueForAll(operands, operand => operand.IsRegular));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override long Of(Plan plan)
        {
            var first = operands[0].Of(plan);
            switch (function)
            {
                case Function.Abs:
                    return Math.Max(first, -first);
                case Function.Element:
                    return operands[1 + Math.Clamp(first, 0, operands.Length - 2)].Of(plan);
                case Function.Product:
                    return Limits.Clamp(Math.BigMul(first, operands[1].Of(plan)));
                case Function.Quotient or Function.Remainder:
                    var divisor = operands[1].Of(plan) is not 0 and var given ? given : 1;
                    first = Math.Max(first, -long.MaxValue);
                    return function == Function.Quotient ? first / divisor : first % divisor;
            }

            foreach (var operand in operands.AsSpan(1))
            {
                var next = operand.Of(plan);
                first = function == Function.Max ? Math.Max(first, next) : Math.Min(first, next);
            }

            return first;
        }
    }

    /// <summary>One value while a condition is positive, and another otherwise.</summary>
    public sealed class If(Quantity condition, Quantity then, Quantity otherwise) : Quantity(condition, then, otherwise)
    {
        public override bool IsRegular => !condition.ReadsTimes ? then.IsRegular && otherwise.IsRegular
            : condition.IsRegular && then is Constant high && otherwise is Constant low && high.Value >= low.Value;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override long Of(Plan plan) => condition.Of(plan) > 0 ? then.Of(plan) : otherwise.Of(plan);
    }

    /// <summary>
    /// A function of two quantities that a constraint brings, such as the price of a stretch of time.
    /// </summary>
    public sealed class Given : Quantity
    {
        readonly Func<long, long, long> function;
        readonly Quantity first, second;

        public Given(Func<long, long, long> function, Quantity first, Quantity second)
            : base(first, second) =>
            (this.function, this.first, this.second, IsConvex) = (function, first, second, !ReadsTimes);

        public override long Of(Plan plan) => function(first.Of(plan), second.Of(plan));
    }
}
