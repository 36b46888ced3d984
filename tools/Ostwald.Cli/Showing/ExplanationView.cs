using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Showing;

internal static class ExplanationView
{
    /// <summary>Takes an <see cref="Explanation"/>, an <see cref="HourAccount"/>, or a list of either.</summary>
    public static void Print(object answer)
    {
        switch (answer)
        {
            case Explanation explanation:
                PrintCampaign(explanation);
                break;
            case List<Explanation> explanations:
                explanations.ForEach(PrintCampaign);
                break;
            case HourAccount hour:
                PrintHour(hour);
                break;
            case IEnumerable<HourAccount> hours:
                PrintHours(hours);
                break;
            default:
                throw new ArgumentException($"{answer.GetType()} is not an explanation.", nameof(answer));
        }
    }

    private static void PrintCampaign(Explanation explanation)
    {
        Show.Heading($"{explanation.Plant}, campaign {explanation.Campaign}, {explanation.Methodology}");
        foreach (var figure in explanation.Figures)
        {
            var value = figure.Value is null ? "undefined" : $"{figure.Value:G8} {figure.Unit}";
            Show.Line($"{figure.Name} = {value}");
            Show.Lines("    ", [figure.Equation, figure.Numbers, $"[{figure.Clause}]"]);
        }

        PrintBridge("From the plain sum to the campaign's N2O, t N2O", explanation.MassBridge, decimals: 3);
        PrintBridge("From the plain sums to the credited tonnes, t CO2e", explanation.Bridge, decimals: 1);
        PrintReconciliation(explanation.Reconciliation);
    }

    private static void PrintReconciliation(IReadOnlyList<ReconciledCampaign> campaigns)
    {
        Show.Heading("Reconciliation, over the hours that have both quantities");
        Show.Table(
            [
                "Campaign",
                ">Hours",
                ">Operating",
                ">Measured",
                ">Ammonia\nt",
                ">Acid\nt",
                ">Yield\n%",
                ">Tail gas\nNm3/t",
            ],
            campaigns.Select(campaign => Row(campaign, campaign.Reconciliation))
        );

        static string[] Row(ReconciledCampaign campaign, Reconciliation sums) =>
            [
                $"{campaign.Id}, {campaign.Role}",
                Show.Number(sums.ClockHours),
                Show.Number(sums.OperatingHours),
                Show.Number(sums.MeasuredHours),
                Show.Number(sums.AmmoniaTonnes, 1),
                Show.Number(sums.AcidTonnes, 1),
                Show.Number(sums.YieldPercent, 1),
                Show.Number(sums.TailGasNm3PerTonne),
            ];
    }

    private static void PrintBridge(string title, IReadOnlyList<BridgeStep> steps, int decimals)
    {
        if (steps.Count == 0)
        {
            return;
        }

        Show.Heading(title);
        Show.Table(["Step", ">Change", ">Total"], steps.Select(Row));

        string[] Row(BridgeStep step) =>
            [step.Description, Show.Signed(step.Change, decimals), Show.Number(step.Total, decimals)];
    }

    private static void PrintHour(HourAccount hour)
    {
        Show.Heading($"{hour.Start:yyyy-MM-dd HH:mm zzz}, {hour.Campaign ?? "no campaign"}: {Show.Name(hour.Use)}");
        Show.Line(
            $"{Show.Number(hour.ConcentrationMgPerNm3, 1)} mg/Nm3, {Show.Number(hour.FlowNm3PerHour)} Nm3/h, "
                + $"{Show.Number(hour.AcidTonnes, 3)} t acid"
        );
        Show.Lines("  ", hour.Reasons);
    }

    private static void PrintHours(IEnumerable<HourAccount> hours)
    {
        foreach (var hour in hours)
        {
            var reasons = string.Join(" ", hour.Reasons);
            Show.Line($"{hour.Start:yyyy-MM-dd HH:mm zzz}  {Show.Name(hour.Use), -13}  {reasons}");
        }
    }
}
