using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// The prices at which a search may break its limits. They rise while it does, and fall while it does not.
/// </summary>
internal sealed class Penalties(Goal goal)
{
    const double Rise = 1.1, Fall = 0.95;

    /// <summary>In temperatures: from a price that hardly counts to one that no move overcomes.</summary>
    const double Least = 1e-6, Most = 1e4;

    readonly double[] prices = [.. goal.Limits.Select(_ => 1e6)];

    /// <summary>The price of a unit of <see cref="TaskSystem.Overrun"/>.</summary>
    public double OfOverrun => prices[0];

    /// <summary>The cost with all penalties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Energy(long[] totals) => goal.CostOf(totals) + Of(totals, first: 0);

    /// <summary>The penalties of the limits from one position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long[] totals, int first)
    {
        var (sum, limits) = (0.0, goal.Limits);
        for (var i = first; i < limits.Length; i++)
        {
            sum += prices[i] * Math.Max(0, totals[limits[i].Account] - limits[i].Ceiling);
        }

        return sum;
    }

    public void Adapt(long[] totals, double temperature)
    {
        foreach (var (i, (account, ceiling)) in goal.Limits.Index())
        {
            var isBroken = totals[account] > ceiling;
            var price = prices[i] * (isBroken ? Rise : Fall);

            // A search that stays outside at any price is in a local minimum of the excess, and is let loose again.
            prices[i] = isBroken && price > 10 * Most * temperature && prices[i] <= 10 * Most * temperature
                ? temperature / 10
                : Math.Clamp(price, Least * temperature, (isBroken ? 20 : 1) * Most * temperature);
        }
    }
}
