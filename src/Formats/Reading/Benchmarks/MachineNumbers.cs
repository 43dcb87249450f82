using System.Globalization;

namespace CpEngine.Formats.Reading;

/// <summary>Reads the machine numbers of a shop, which files count from 0 or from 1, and finds out which.</summary>
internal sealed class MachineNumbers(int count, int usualFirst)
{
    int lowest = int.MaxValue;
    int highest = -1;

    /// <summary>The number of the first machine: the format's usual one, unless the numbers read so far rule that out.</summary>
    public int First => lowest == 0 ? 0 : highest == count ? 1 : usualFirst;

    /// <summary>The machines' numbers in the file, or null if those are their indices.</summary>
    public IEnumerable<string>? Names => First == 0 ? null : Enumerable.Range(1, Math.Max(highest, 0)).Select(Text);

    public int Read(Scanner scanner)
    {
        var machine = (int)scanner.Number("a machine", highest == count ? 1 : 0, lowest == 0 ? count - 1 : count);
        (lowest, highest) = (Math.Min(lowest, machine), Math.Max(highest, machine));
        return machine;
    }

    static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
