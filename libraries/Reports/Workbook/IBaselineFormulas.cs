using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

/// <summary>A kind of baseline, as formulas.</summary>
internal interface IBaselineFormulas
{
    /// <summary>Those that it adds to the workbook.</summary>
    IEnumerable<Sheet> Sheets { get; }

    /// <summary>Adds a project campaign's baseline to its sheet.</summary>
    CampaignBaseline AddTo(CampaignSheet page);
}

/// <param name="OfHour">By the hour's row, before any legal limit.</param>
/// <param name="Applies">1 for the hours that have a baseline. Null if that is all or none.</param>
internal sealed record CampaignBaseline(Term Factor, Func<int, Term> OfHour, Column? Applies = null)
{
    public static CampaignBaseline Constant(Term factor) => new(factor, _ => factor);
}
