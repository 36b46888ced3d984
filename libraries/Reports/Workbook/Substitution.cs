using Ostwald.Crediting.Downtime;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>Which hours are substituted, and by what mass.</summary>
internal sealed record Substitutes(Column Substituted, Column N2oTonnes);

/// <summary>The downtime rules as columns. Alberta's monthly allowance is the plant's, so one instance takes its campaigns in time order.</summary>
internal sealed class Substitution(SettingsSheet settings)
{
    private const int AllowedHours = RecentMeanSubstitution.AllowedHours;
    private const string MassHeader = "Substitute, t N2O";

    private (Column? Month, Column? Claimed) earlier;

    public Substitutes AddTo(CampaignSheet hours) =>
        hours.Methodology.Downtime != DowntimeRule.Conservative ? RecentMean(hours)
        : hours.IsBaseline ? Latest(hours)
        : Highest(hours);

    // Whichever of the two values was measured is kept.
    private static Term Mass(CampaignSheet hours, int row, Term mgPerNm3, Term nm3PerHour) =>
        CampaignSheet.N2oTonnes(
            If(IsNumber(hours.Concentration[row]), hours.Concentration[row], mgPerNm3),
            If(IsNumber(hours.Flow[row]), hours.Flow[row], nm3PerHour)
        );

    private static Column EveryDowntimeHour(CampaignSheet hours) =>
        hours.Sheet.Add("Substituted", Look.Whole, row => 1 - hours.Measured[row]);

    private static Substitutes Highest(CampaignSheet hours)
    {
        Term HighestOf(Column values, string name, string unit) =>
            hours.Figure(
                $"Highest measured {name}",
                Max(
                    hours
                        .Sheet.Add($"Measured {name}, {unit}", Look.Quantity, row =>
                            If(hours.Measured[row], values[row], Blank)
                        )
                        .Range
                ),
                Look.Quantity,
                unit,
                Topic.Downtime
            );
        var (concentration, flow, substituted) = (
            HighestOf(hours.Concentration, "N2O", "mg/Nm3"),
            HighestOf(hours.Flow, "flow", "Nm3/h"),
            EveryDowntimeHour(hours)
        );
        return new(
            substituted,
            hours.Sheet.Add(MassHeader, Look.Fine, row =>
                If(substituted[row], Mass(hours, row, concentration, flow), 0)
            )
        );
    }

    private Substitutes Latest(CampaignSheet hours)
    {
        Column LatestOf(Column values, string header) =>
            hours.Sheet.Add(header, Look.Quantity, (self, row) =>
                If(hours.Measured[row], values[row], self.Above(row))
            );
        var soFar = hours.Sheet.Add("Measured hours so far", Look.Whole, (self, row) =>
            self.Above(row) + hours.Measured[row]
        );
        var (concentration, flow, substituted) = (
            LatestOf(hours.Concentration, "Latest N2O, mg/Nm3"),
            LatestOf(hours.Flow, "Latest flow, Nm3/h"),
            EveryDowntimeHour(hours)
        );
        Term Ceiling(int row) => settings.DefaultFactor * hours.Acid[row];
        return new(
            substituted,
            hours.Sheet.Add(MassHeader, Look.Fine, row =>
                If(
                    substituted[row],
                    If(
                        soFar[row] > 0,
                        Min(Ceiling(row), Mass(hours, row, concentration[row], flow[row])),
                        Ceiling(row)
                    ),
                    0
                )
            )
        );
    }

    // The mean of the previous 120 hours is the difference of two running sums, which needs no array formula.
    private Substitutes RecentMean(CampaignSheet hours)
    {
        var (sheet, before) = (hours.Sheet, earlier);
        var averaged = hours.Methodology.Downtime == DowntimeRule.RecentStableMean ? hours.Sampled : hours.Measured;
        Column SumOf(Column values, string header) =>
            sheet.Add(header, Look.Quantity, (self, row) => self.Above(row) + If(averaged[row], values[row], 0));
        var soFar = sheet.Add("Hours to average so far", Look.Whole, (self, row) => self.Above(row) + averaged[row]);
        var (concentrations, flows) = (
            SumOf(hours.Concentration, "Sum of their N2O"),
            SumOf(hours.Flow, "Sum of their flow")
        );
        var episode = sheet.Add("Hour of the downtime episode", Look.Whole, (self, row) =>
            If(hours.Measured[row], 0, self.Above(row) + 1)
        );
        var claims = sheet.Add("Could be substituted", Look.Whole, row =>
            If(And(episode[row] > 0, episode[row] <= AllowedHours, soFar[row] > 0), 1, 0)
        );
        var month = sheet.Add("Month", Look.Whole, row => (100 * Year(hours.Time[row])) + Month(hours.Time[row]));
        var claimed = sheet.Add("Such hours this month", Look.Whole, (self, row) =>
            If(month[row].Is(month.Above(row, before.Month)), self.Above(row, before.Claimed), 0) + claims[row]
        );
        var substituted = sheet.Add("Substituted", Look.Whole, row => If(claimed[row] <= AllowedHours, claims[row], 0));
        earlier = sheet.TableRows > 0 ? (month, claimed) : before;
        Term Mean(Column sums, int row) =>
            If(
                soFar[row] > AllowedHours,
                (sums[row] - Lookup(soFar[row] - AllowedHours, soFar.Range, sums.Range)) / AllowedHours,
                sums[row] / soFar[row]
            );
        return new(
            substituted,
            sheet.Add(MassHeader, Look.Fine, row =>
                If(substituted[row], Mass(hours, row, Mean(concentrations, row), Mean(flows, row)), 0)
            )
        );
    }
}
