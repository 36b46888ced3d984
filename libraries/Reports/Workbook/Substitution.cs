using Ostwald.Crediting.Downtime;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>Which hours are substituted, and by what mass.</summary>
internal sealed record Substitutes(Column Substituted, Column N2oTonnes);

/// <summary>
/// The downtime rules as columns. Alberta's monthly allowance is the plant's, so one instance takes its campaigns in
/// time order.
/// </summary>
internal sealed class Substitution(SettingsSheet settings)
{
    private const int AllowedHours = RecentMeanSubstitution.AllowedHours;

    // The columns of the latest earlier sheet that has hours.
    private (Column? Month, Column? Claimed) earlier;

    public Substitutes AddTo(CampaignSheet hours)
    {
        if (hours.Methodology.Downtime != DowntimeRule.Conservative)
        {
            return RecentMean(hours);
        }

        return hours.IsBaseline ? Latest(hours) : Highest(hours);
    }

    // Whichever of the two values was measured is kept.
    private static Term Mass(CampaignSheet hours, int row, Term mgPerNm3, Term nm3PerHour) =>
        CampaignSheet.N2oTonnes(
            If(IsNumber(hours.Concentration[row]), hours.Concentration[row], mgPerNm3),
            If(IsNumber(hours.Flow[row]), hours.Flow[row], nm3PerHour)
        );

    private static Column EveryDowntimeHour(CampaignSheet hours) =>
        hours.Sheet.Add("Substituted", Look.Whole, row => 1 - hours.Measured[row]);

    private static Substitutes WithMass(CampaignSheet hours, Column substituted, Func<int, Term> n2oTonnes)
    {
        var mass = hours.Sheet.Add("Substitute, t N2O", Look.Fine, row => If(substituted[row], n2oTonnes(row), 0));
        return new Substitutes(substituted, mass);
    }

    // AM0034, in a project campaign: the highest measured value.
    private static Substitutes Highest(CampaignSheet hours)
    {
        Term HighestOf(Column values, string name, string unit)
        {
            var header = $"Measured {name}, {unit}";
            var measured = hours.Sheet.Add(header, Look.Quantity, row => If(hours.Measured[row], values[row], Blank));
            return hours.Figure($"Highest measured {name}", Max(measured.Range), Look.Quantity, unit, Topic.Downtime);
        }

        var concentration = HighestOf(hours.Concentration, "N2O", "mg/Nm3");
        var flow = HighestOf(hours.Flow, "flow", "Nm3/h");
        var substituted = EveryDowntimeHour(hours);
        return WithMass(hours, substituted, row => Mass(hours, row, concentration, flow));
    }

    // AM0034, in a baseline: the latest measured value, and never more than the default factor allows.
    private Substitutes Latest(CampaignSheet hours)
    {
        var sheet = hours.Sheet;
        Column LatestOf(Column values, string header) =>
            sheet.Add(header, Look.Quantity, (self, row) => If(hours.Measured[row], values[row], self.Above(row)));

        var soFar = sheet.Add("Measured hours so far", Look.Whole, (self, row) =>
            self.Above(row) + hours.Measured[row]
        );
        var concentration = LatestOf(hours.Concentration, "Latest N2O, mg/Nm3");
        var flow = LatestOf(hours.Flow, "Latest flow, Nm3/h");
        var substituted = EveryDowntimeHour(hours);
        Term N2oTonnes(int row)
        {
            var ceiling = settings.DefaultFactor * hours.Acid[row];
            var fromLatest = Mass(hours, row, concentration[row], flow[row]);
            return If(soFar[row] > 0, Min(ceiling, fromLatest), ceiling);
        }

        return WithMass(hours, substituted, N2oTonnes);
    }

    // Alberta: the mean of the previous 120 hours. As the difference of two running sums, it needs no array formula.
    private Substitutes RecentMean(CampaignSheet hours)
    {
        var sheet = hours.Sheet;
        var averaged = hours.Methodology.Downtime == DowntimeRule.RecentStableMean ? hours.Sampled : hours.Measured;
        Column SumOf(Column values, string header) =>
            sheet.Add(header, Look.Quantity, (self, row) => self.Above(row) + If(averaged[row], values[row], 0));

        var soFar = sheet.Add("Hours to average so far", Look.Whole, (self, row) => self.Above(row) + averaged[row]);
        var concentrations = SumOf(hours.Concentration, "Sum of their N2O");
        var flows = SumOf(hours.Flow, "Sum of their flow");
        var substituted = WithinAllowance(hours, soFar);
        Term Mean(Column sums, int row)
        {
            var sumOfOlder = Lookup(soFar[row] - AllowedHours, soFar.Range, sums.Range);
            return If(soFar[row] > AllowedHours, (sums[row] - sumOfOlder) / AllowedHours, sums[row] / soFar[row]);
        }

        return WithMass(hours, substituted, row => Mass(hours, row, Mean(concentrations, row), Mean(flows, row)));
    }

    // 1 for a downtime hour that has something to average, and is among its episode's and its month's first 120.
    private Column WithinAllowance(CampaignSheet hours, Column hoursToAverage)
    {
        // The formulas are made again when the file is written, by which time the field has moved on.
        var before = earlier;
        var sheet = hours.Sheet;
        var episode = sheet.Add("Hour of the downtime episode", Look.Whole, (self, row) =>
            If(hours.Measured[row], 0, self.Above(row) + 1)
        );
        var claims = sheet.Add("Could be substituted", Look.Whole, row =>
            If(And(episode[row] > 0, episode[row] <= AllowedHours, hoursToAverage[row] > 0), 1, 0)
        );
        var month = sheet.Add("Month", Look.Whole, row => (100 * Year(hours.Time[row])) + Month(hours.Time[row]));
        Term ClaimedSoFar(Column self, int row)
        {
            var isSameMonth = month[row].Is(month.Above(row, before.Month));
            return If(isSameMonth, self.Above(row, before.Claimed), 0) + claims[row];
        }

        var claimed = sheet.Add("Such hours this month", Look.Whole, ClaimedSoFar);
        if (sheet.TableRows > 0)
        {
            earlier = (month, claimed);
        }

        return sheet.Add("Substituted", Look.Whole, row => If(claimed[row] <= AllowedHours, claims[row], 0));
    }
}
