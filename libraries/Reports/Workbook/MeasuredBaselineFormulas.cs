using Ostwald.Crediting;
using Ostwald.Crediting.Baseline;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The reference baseline's factor at a project campaign's length, under any ceiling for its gauze.</summary>
internal sealed class MeasuredBaselineFormulas(
    Ledger ledger,
    SettingsSheet settings,
    EnvelopeSheet envelope,
    IReadOnlyDictionary<string, BaselineSheet> baselines
) : IBaselineFormulas
{
    public IEnumerable<Sheet> Sheets => [];

    public CampaignBaseline AddTo(CampaignSheet page) => CampaignBaseline.Constant(BaselineFactor(page));

    private Term BaselineFactor(CampaignSheet page)
    {
        if (!ledger.Methodology.EarnsCredits || ledger.Reference is not { } reference || ledger.Gauze is not { } gauze)
        {
            return page.Factor("Baseline factor: there is no valid baseline", Undefined, Topic.BaselineFactor);
        }

        var shorter = envelope.NormalLengthTonnes is { } normal ? Min(normal, page.AcidTonnes) : page.AcidTonnes;
        var length = page.Figure("L = min(CL_normal, NAP)", shorter, Look.Quantity, "t acid", Topic.CampaignLength);
        var factor = baselines[reference.Id].FactorAt(page, length);

        var ceilings = new List<Term>();
        if (gauze.BaselineDiffers && !gauze.IsJustified)
        {
            const string Label = "Ceiling, as the baseline's gauze is not a historic one";
            var ceiling = page.Factor(Label, settings.DefaultFactor, Topic.Gauze);
            ceilings.Add(ceiling);
        }

        if (gauze.ProjectDiffers(page.Run))
        {
            var sameGauze = LowestWithSameGauze(page, length);
            var ceiling = page.Factor("Ceiling, as this gauze is not the baseline's", sameGauze, Topic.Gauze);
            ceilings.Add(ceiling);
        }

        var lowest = ceilings.Count == 0 ? factor : If(IsNumber(factor), Min([factor, .. ceilings]), Undefined);
        return page.Factor("Baseline factor, after any change of gauze", lowest, Topic.Gauze);
    }

    // Adds the working of each valid baseline with this campaign's gauze. With none, the default factor applies.
    private Term LowestWithSameGauze(CampaignSheet page, Term lengthTonnes)
    {
        var gauze = page.Run.Campaign.Gauze;
        var factors = ledger
            .Baselines.Where(other => other.IsValid)
            .Where(other => GauzeChange.SameComposition(other.Campaign.Run.Campaign.Gauze, gauze))
            .Select(other => baselines[other.Id].FactorAt(page, lengthTonnes))
            .ToArray();
        if (factors.Length == 0)
        {
            return settings.DefaultFactor;
        }

        return If(Count(factors) > 0, Min(factors), settings.DefaultFactor);
    }
}
