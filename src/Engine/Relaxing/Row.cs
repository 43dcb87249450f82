namespace CpEngine.Relaxing;

/// <summary>A column and its weight in a row.</summary>
internal readonly record struct Term(int Column, long Weight);

/// <summary>An exact constraint on columns: Lower ≤ Σ weight × column ≤ Upper.</summary>
/// <remarks>
/// It holds in every solution, whichever values within their root bounds the absent variables are given. So nothing
/// that is derived from rows needs to know of presences.
/// </remarks>
internal sealed class Row
{
    /// <summary>A row whose weights add up to more is dropped, which keeps all arithmetic within 128 bits.</summary>
    public const double MaxWeight = 1L << 52;

    /// <summary>The bound of a side that has none. Real ones are nearer to 0.</summary>
    public const long Open = long.MaxValue;

    Row(Term[] terms, long lower, long upper)
    {
        (Terms, Lower, Upper) = (terms, lower, upper);
        foreach (var (_, weight) in terms)
        {
            TotalWeight += Math.Abs(weight);
            Norm += (double)weight * weight;
        }

        Norm = Math.Sqrt(Norm);
    }

    /// <summary>In order of columns.</summary>
    public Term[] Terms { get; }

    public long Lower { get; set; }

    public long Upper { get; set; }

    public long TotalWeight { get; }

    /// <summary>The Euclidean length of the weights.</summary>
    public double Norm { get; }

    /// <summary>Whether it stays out of the simplex until a point breaks it.</summary>
    public bool IsLazy { get; set; } = true;

    /// <summary>Whether it is in the simplex.</summary>
    public bool IsActive { get; set; }

    /// <summary>The number of solves for which it has been slack.</summary>
    public int Idleness { get; set; }

    /// <summary>
    /// The row Σ terms ≤ bound, divided by the weights' common divisor and turned so that its first weight is positive.
    /// Null if it is empty or too large.
    /// </summary>
    public static Row? AtMost(Term[] terms, Int128 bound)
    {
        var (divisor, total) = (0L, 0.0);
        foreach (var (_, weight) in terms)
        {
            (divisor, total) = (Divisors.GreatestCommon(divisor, Math.Abs(weight)), total + Math.Abs(weight));
        }

        if (divisor == 0 || total > MaxWeight || Int128.Abs(bound) > 1L << 62)
        {
            return null;
        }

        var (quotient, remainder) = Math.DivRem((long)bound, divisor);
        quotient -= remainder < 0 ? 1 : 0;
        terms.AsSpan().Sort(static (a, b) => a.Column - b.Column);
        divisor *= Math.Sign(terms[0].Weight);
        foreach (ref var term in terms.AsSpan())
        {
            term = term with { Weight = term.Weight / divisor };
        }

        return divisor > 0 ? new(terms, -Open, quotient) : new(terms, -quotient, Open);
    }

    public double ActivityAt(double[] point)
    {
        var sum = 0.0;
        foreach (var (column, weight) in Terms)
        {
            sum += weight * point[column];
        }

        return sum;
    }

    /// <summary>How far a point lies beyond it; negative for one within.</summary>
    public double DistanceTo(double[] point)
    {
        var activity = ActivityAt(point);
        return Math.Max(activity - Upper, Lower - activity) / Norm;
    }
}
