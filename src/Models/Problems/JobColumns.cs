using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CpEngine.Models;

/// <summary>Scales the decimal columns of a list of jobs to integers, and names the job when a value does not fit.</summary>
internal sealed class JobColumns<TJob>(ImmutableArray<TJob> jobs, Func<TJob, string> nameOf)
{
    /// <summary>Finds the coarsest scale that keeps every decimal place of the given columns.</summary>
    public DecimalScale ScaleOf(params ReadOnlySpan<Func<TJob, decimal?>> columns)
    {
        var scale = DecimalScale.Integers;
        foreach (var column in columns)
        {
            foreach (var job in jobs)
            {
                scale = scale.Including(column(job) ?? 0);
            }
        }

        return scale;
    }

    /// <summary>Scales a column whose values may not be negative and whose sum must not overflow.</summary>
    public ImmutableArray<long> Summands(DecimalScale scale, string field, Func<TJob, decimal> column)
    {
        var values = Amounts(scale, field, column);
        var total = 0L;
        foreach (var value in values)
        {
            Require.Accumulate(ref total, value, field);
        }

        return values;
    }

    /// <summary>Scales a column whose values may not be negative.</summary>
    public ImmutableArray<long> Amounts(DecimalScale scale, string field, Func<TJob, decimal> column) => Map(i => column(jobs[i]) switch
    {
        < 0 and var value => throw Require.BadAmount(value, $"Job '{nameOf(jobs[i])}'", field, i),
        var value => Scaled(scale, field, value, i),
    });

    /// <summary>Scales a column of times, which may lie in the past.</summary>
    public ImmutableArray<long> Times(DecimalScale scale, string field, Func<TJob, decimal> column) =>
        Map(i => Scaled(scale, field, column(jobs[i]), i));

    /// <summary>Scales a column of times that not every job has.</summary>
    public ImmutableArray<long?> OptionalTimes(DecimalScale scale, string field, Func<TJob, decimal?> column) =>
        Map(i => column(jobs[i]) is { } value ? Scaled(scale, field, value, i) : (long?)null);

    /// <summary>A plain loop, since LINQ over value types is compiled at run time, and that is felt in a short solve.</summary>
    public ImmutableArray<T> Map<T>(Func<int, T> valueAt)
    {
        var values = new T[jobs.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = valueAt(i);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(values);
    }

    long Scaled(DecimalScale scale, string field, decimal value, int index)
    {
        if (scale.TryToInteger(value, out var scaled))
        {
            return scaled;
        }

        var reason = scale.Decimals == 0
            ? "above the limit of 10^15"
            : $"which needs more than 15 digits beside values with {scale.Decimals} decimal places. Round the values, or change their unit";
        throw new InvalidProblemException($"Job '{nameOf(jobs[index])}' has a {field} of {Require.Text(value)}, {reason}.", index);
    }
}
