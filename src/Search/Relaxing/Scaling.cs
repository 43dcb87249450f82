namespace CpEngine.Relaxing;

/// <summary>Brings the weights of rows near to 1, by powers of two, which round nothing.</summary>
internal static class Scaling
{
    const int Passes = 3;

    /// <summary>By column: the size of the simplex's unit, from geometric means of rows and columns in turn.</summary>
    /// <remarks>
    /// A column with two values keeps the unit 1, so that a tolerance means the same for all of those.
    /// </remarks>
    public static double[] OfColumns(List<Row> rows, Column[] columns)
    {
        var (exponents, extremes) = (new int[columns.Length], new (int Least, int Most)[columns.Length]);
        for (var pass = 0; pass < Passes; pass++)
        {
            Array.Fill(extremes, (int.MaxValue, int.MinValue));
            foreach (var row in rows)
            {
                var (least, most) = (int.MaxValue, int.MinValue);
                foreach (var (column, weight) in row.Terms)
                {
                    var size = (int)long.Log2(Math.Abs(weight)) + exponents[column];
                    (least, most) = (Math.Min(least, size), Math.Max(most, size));
                }

                foreach (var (column, weight) in row.Terms)
                {
                    var size = (int)long.Log2(Math.Abs(weight)) - ((least + most) / 2);
                    extremes[column] = (Math.Min(extremes[column].Least, size), Math.Max(extremes[column].Most, size));
                }
            }

            for (var column = 0; column < columns.Length; column++)
            {
                exponents[column] =
                    columns[column].IsTruth ? 0 : Math.Max(0, -(extremes[column].Least + extremes[column].Most) / 2);
            }
        }

        return Array.ConvertAll(exponents, exponent => Math.ScaleB(1, exponent));
    }

    /// <summary>The factor that brings a row's largest weight to between 1 and 2.</summary>
    public static double OfRow(Row row, double[] units)
    {
        var largest = 0.0;
        foreach (var (column, weight) in row.Terms)
        {
            largest = Math.Max(largest, Math.Abs(weight) * units[column]);
        }

        return Math.ScaleB(1, -Math.ILogB(largest));
    }
}
