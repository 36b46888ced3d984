using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using static Ostwald.Crediting.Explaining.FigureList;

namespace Ostwald.Crediting.Explaining;

/// <summary>The equations of a campaign's hours and acid, and of the envelope that it is held to.</summary>
internal static class OperationEquations
{
    public static void AddOperation(this FigureList figures, PlantOperation operation, CampaignRun run)
    {
        var condition =
            operation.Operating.Signal == Channel.Running
                ? "the running signal reaches 0.5"
                : $"the oxidation temperature reaches {operation.Plant.OperatingTemperatureC} °C";
        var clockHours = (run.End - run.Start).TotalHours;
        figures.Add(
            "operatingHours",
            $"OH = hours in which {condition}",
            $"{run.Hours.Count} of {clockHours:0} hours",
            run.Hours.Count,
            "h",
            Topic.Monitoring
        );

        var terms = run.Hours.GroupBy(hour => hour.AcidSource).Select(AcidTerm).DefaultIfEmpty("0");
        figures.Add(
            "acidTonnes",
            "NAP = Σ acid of the operating hours, at 100%",
            string.Join(" + ", terms),
            run.AcidTonnes,
            "t",
            Topic.Production
        );
    }

    public static void AddEnvelope(this FigureList figures, Ledger ledger)
    {
        var history = ledger.Limits.HistoricCampaigns.Select(ledger.Run).ToList();
        foreach (var parameter in EnvelopeParameter.All)
        {
            if (parameter.In(ledger.Envelope) is { } range)
            {
                figures.AddRange(parameter, range, history);
            }
        }

        var hasProduction = history.Any(run => run.Hours.Count > run.WithoutProduction.Count);
        var lengths = string.Join(" + ", history.Select(run => Number(run.AcidTonnes)));
        figures.Add(
            "envelope.normalCampaignLengthTonnes",
            "CL_normal = mean NAP of the historic campaigns",
            hasProduction ? $"({lengths}) / {history.Count}" : "no history: declared, if at all",
            ledger.Envelope.NormalCampaignLengthTonnes,
            "t",
            Topic.CampaignLength
        );
    }

    public static void AddHourCounts(this FigureList figures, MonitoredCampaign campaign)
    {
        var operating = campaign.Hours.Count;
        var downtime = campaign.Downtime.Count();
        var unsubstituted = campaign.UnsubstitutedHours;
        var outside = campaign.HoursOutsideEnvelope;
        figures.Add(
            "downtimeHours",
            "OH − hours with both concentration and flow",
            $"{operating} − {operating - downtime}",
            downtime,
            "h",
            Topic.Downtime
        );
        figures.Add(
            "unsubstitutedHours",
            "Downtime hours that may not be substituted",
            $"{unsubstituted} of {downtime}",
            unsubstituted,
            "h",
            Topic.Downtime
        );
        figures.Add(
            "hoursOutsideEnvelope",
            "Operating hours with a limited parameter missing or past its limit",
            $"{outside} of {operating}",
            outside,
            "h",
            Topic.Envelope
        );
    }

    private static string AcidTerm(IGrouping<AcidSource, OperatingHour> source) =>
        $"{Number(source.Sum(hour => hour.AcidTonnes))} ({OstwaldJson.NameOf(source.Key)}, {source.Count()} h)";

    private static void AddRange(
        this FigureList figures,
        EnvelopeParameter parameter,
        PermittedRange range,
        List<CampaignRun> history
    )
    {
        var hours = history.Sum(run => run.Hours.Count(hour => hour.Hour[parameter.Channel] is not null));
        var campaigns = string.Join(", ", history.Select(run => run.Id));
        var numbers = hours == 0 ? "no history" : $"{hours} operating hours of {campaigns}";

        void AddLimit(string end, double limit, string statistic)
        {
            var equation = hours == 0 ? "Declared limit" : $"The {statistic} of historic {parameter.Title}";
            figures.Add($"envelope.{parameter.Field}.{end}", equation, numbers, limit, parameter.Unit, Topic.Envelope);
        }

        if (range.Min is { } min)
        {
            AddLimit("min", min, "2.5th percentile");
        }

        if (range.Max is { } max)
        {
            AddLimit("max", max, range.Min is null ? "maximum" : "97.5th percentile");
        }
    }
}
