namespace Ostwald.Crediting.MonitoringPeriods;

public static class VintageSums
{
    public static SortedDictionary<int, double> Of(IEnumerable<SortedDictionary<int, double>> parts)
    {
        var total = new SortedDictionary<int, double>();
        foreach (var part in parts)
        {
            foreach (var (year, tonnes) in part)
            {
                total[year] = total.GetValueOrDefault(year) + tonnes;
            }
        }

        return total;
    }
}
