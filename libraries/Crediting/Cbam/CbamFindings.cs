using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Means;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Cbam;

/// <summary>What a CBAM verifier would ask about a year, beside what the EU ETS asks of its N2O.</summary>
internal static class CbamFindings
{
    private const double MostUncertaintyPercent = 7.5;
    private const double MostLotDifferencePercent = 3;

    public static IEnumerable<Finding> Of(Plant plant, MonitoredYear year, double acidTonnes)
    {
        var inputs = plant.Cbam?.Years.GetValueOrDefault(year.Result.Year);
        Finding?[] findings =
        [
            NoAcid(acidTonnes),
            NoLots(inputs, year.Result.Year),
            .. inputs is null
                ? []
                : new[]
                {
                    UnstatedSources(inputs),
                    IncompleteLots(inputs),
                    LotsAgainstMeter(inputs, year, acidTonnes),
                    Uncorrected(inputs, year.Result.Year),
                },
            Uncertainty(year.Result.ExpandedUncertaintyPercent),
            Unnamed(plant.Cbam, inputs),
        ];
        return findings.OfType<Finding>().OrderByDescending(finding => finding.Severity);
    }

    private static Finding Raise(string code, Severity severity, string message, string remedy) =>
        new(code, severity, message, CbamValues.MethodAct) { Remedy = remedy };

    private static Finding? NoAcid(double acidTonnes) =>
        Factors.CanDivideBy(acidTonnes)
            ? null
            : Raise(
                "cbam-no-acid",
                Severity.Blocking,
                "The year has no acid to divide its emissions by.",
                "Upload its readings and production, and check that its campaigns are entered."
            );

    private static Finding? NoLots(CbamInputs? inputs, int year) =>
        inputs?.Ammonia.Sum(lot => lot.Tonnes) > 0
            ? null
            : Raise(
                "cbam-ammonia-missing",
                Severity.Blocking,
                $"No lot of ammonia is entered for {year}, so the embedded emissions are not known.",
                "Enter the year's lots, exempt ones too."
            );

    private static Finding? UnstatedSources(CbamInputs inputs)
    {
        var unstated = Names(
            ("electricity", inputs.Electricity is null),
            ("other direct emissions", inputs.OtherDirectTonnesCo2 is null)
        );
        return unstated.Length == 0
            ? null
            : Raise(
                "cbam-source-unstated",
                Severity.Blocking,
                $"Not stated, and so left out of the figures: {unstated}.",
                "Enter them, as 0 if there are none."
            );
    }

    private static Finding? IncompleteLots(CbamInputs inputs)
    {
        var numbers = inputs
            .Ammonia.Index()
            .Where(lot => LotEmissions.Of(lot.Item, factor: 0) is { Indirect: null } or { FreeAllocation: null })
            .Select(lot => lot.Index + 1)
            .ToList();
        return numbers.Count == 0
            ? null
            : Raise(
                "cbam-lot-incomplete",
                Severity.Blocking,
                "These lots lack their indirect emissions or their free allocation, so the figures that need "
                    + $"those are not known: {string.Join(", ", numbers)}.",
                "Take them from the producer's verified report, or from the published default values."
            );
    }

    // Hours that have acid and no ammonia reading are taken to have used ammonia at the others' rate.
    private static Finding? LotsAgainstMeter(CbamInputs inputs, MonitoredYear year, double acidTonnes)
    {
        var lotTonnes = inputs.Ammonia.Sum(lot => lot.Tonnes);
        if (lotTonnes <= 0 || !Factors.CanDivideBy(acidTonnes))
        {
            return null;
        }

        var metered = year.Hours.Where(hour => hour.AmmoniaTonnes is not null).ToList();
        var meterTonnes =
            acidTonnes * Factors.Of(metered.Sum(hour => hour.AmmoniaTonnes), metered.Sum(hour => hour.AcidTonnes ?? 0));
        const string Remedy = "Enter what was used in the year, and not what was bought. Check the meters' units.";
        if (meterTonnes is not > 0)
        {
            var leastTonnes = acidTonnes / AcidProduction.AcidPerAmmonia;
            var tooFew =
                $"The lots come to {lotTonnes:N0} t, and the year's acid cannot be made from under {leastTonnes:N0} t.";
            return Limit.AtLeast(lotTonnes, leastTonnes)
                ? null
                : Raise("cbam-lots-too-small", Severity.Blocking, tooFew, Remedy);
        }

        var differencePercent = 100 * ((lotTonnes / meterTonnes.Value) - 1);
        var message =
            $"The lots come to {lotTonnes:N0} t, which is {differencePercent:+0.0;-0.0}% from the ammonia meter's "
            + $"{meterTonnes:N0} t.";
        return Limit.AtMost(Math.Abs(differencePercent), MostLotDifferencePercent)
            ? null
            : Raise("cbam-lots-differ-from-meter", Severity.Blocking, message, Remedy);
    }

    private static Finding? Uncorrected(CbamInputs inputs, int year) =>
        year <= CbamValues.LastYearCorrected
        || inputs.CorrectionFactor is not null
        || CbamValues.FactorOf(year, inputs) == 0
            ? null
            : Raise(
                "cbam-correction-assumed",
                Severity.Warning,
                $"No cross-sectoral correction factor is known for {year}, so 1 is used.",
                "Enter the published one."
            ) with
            {
                Clause = CbamValues.AllocationAct,
            };

    private static Finding? Uncertainty(double? expandedPercent) =>
        expandedPercent switch
        {
            null => Raise(
                "cbam-uncertainty-unknown",
                Severity.Warning,
                $"The measurement's uncertainty is not known. It may be at most {MostUncertaintyPercent}%.",
                "Set 'uncertaintyPercent', or record an uncertainty budget in qa.json."
            ),
            { } percent when Limit.AtMost(percent, MostUncertaintyPercent) => null,
            _ => Raise(
                "cbam-uncertainty-too-high",
                Severity.Blocking,
                $"The expanded uncertainty is {expandedPercent:0.##}%, and may be at most {MostUncertaintyPercent}%.",
                "Improve the measurement, or show the verifier why that is not feasible."
            ),
        };

    private static Finding? Unnamed(CbamFile? file, CbamInputs? inputs)
    {
        var missing = Names(
            ("the operator", file?.Operator is not { Name: not null, RegistrationNumber: not null, Address: not null }),
            (
                "the installation",
                file?.Installation
                    is not {
                        Name: not null,
                        RegistryId: not null,
                        UnLocode: not null,
                        Address: not null,
                        Latitude: not null,
                        Longitude: not null
                    }
            ),
            ("the acid's strength", inputs?.AcidStrengthPercent is null),
            (
                "the lots' origins and periods",
                inputs?.Ammonia.Any(lot => lot.Origin is null || lot.Period is null) == true
            )
        );
        return missing.Length == 0
            ? null
            : Raise(
                "cbam-details-missing",
                Severity.Warning,
                $"The operator's report lacks details of {missing}.",
                "Enter what the report marks MISSING."
            );
    }

    private static string Names(params (string Name, bool IsMissing)[] parts) =>
        string.Join(", ", parts.Where(part => part.IsMissing).Select(part => part.Name));
}
