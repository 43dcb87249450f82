using System.Text.RegularExpressions;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Reads a list of names with amounts: "2 Fitters + Crane", "Steel: 2.5; Paint x 3".</summary>
internal static partial class AmountText
{
    /// <param name="text">All or part of a cell.</param>
    /// <param name="row">Its row.</param>
    /// <param name="column">Its column.</param>
    /// <param name="isName">Knows the names, which may themselves hold digits and marks.</param>
    /// <param name="readsNumbers">Whether a number may be an amount. If not, "Team 2" is a name.</param>
    public static IEnumerable<PlantAmount> Parse(
        string text, PlantRow row, Column column, Predicate<string> isName, bool readsNumbers)
    {
        return Item(text) is var whole && isName(whole.Resource)
            ? [whole]
            : Separator().Split(text).Select(item => item.Trim()).Where(item => item.Length > 0).Select(Item);

        PlantAmount Item(string item)
        {
            if (isName(item) || !readsNumbers)
            {
                return item;
            }

            var readings = Array.FindAll([AmountFirst().Match(item), AmountLast().Match(item)], match => match.Success);
            var found = Array.Find(readings, match => isName(match.Groups["name"].Value)) ?? readings.FirstOrDefault();
            return found is not null
                && row.Home.Numbers.TryRead(found.Groups["amount"].Value, row.Row, column) is { } amount
                    ? new PlantAmount(found.Groups["name"].Value, amount)
                    : item;
        }
    }

    /// <summary>A comma between digits belongs to a number.</summary>
    [GeneratedRegex(@"[;+&\n]| and |(?<![0-9]),|,(?![0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^(?<amount>[0-9][0-9.,]*)( ?[x×*] | ?[×*]| )(?<name>\S.*)\z", RegexOptions.ExplicitCapture)]
    private static partial Regex AmountFirst();

    [GeneratedRegex(@"^(?<name>.*?\S)( ?[:=×*(] ?| x ?| )(?<amount>[0-9][0-9.,]*)\)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex AmountLast();
}
