using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Settings;

/// <summary>Refuses settings under which no figure would mean anything.</summary>
public static class PlantCheck
{
    public static void Check(Plant plant)
    {
        Identifiers.Check(plant.Id, "id");
        var methodology = Methodology.Named(plant.Methodology);
        var clock = PlantClock.For(plant.TimeZone);
        BaselineCheck.Check(plant, methodology);
        BaselineCheck.CheckStated(plant.StatedBaseline);
        CheckCrediting(plant, methodology);
        if (plant.Cbam is { } cbam)
        {
            CbamCheck.Checked(cbam, "cbam.");
        }

        CheckShares(plant);
        CheckLimits(plant.DeclaredLimits, "declaredLimits");
        CheckLimits(plant.Specification, "specification");
        CheckChannels(plant);
        CampaignCheck.Check(plant.Campaigns, clock);
        foreach (var (index, regulation) in plant.Regulations.Index())
        {
            BadInputException.Unless(
                regulation.Limit >= 0,
                $"regulations[{index}].limit",
                "A limit cannot be negative."
            );
        }

        foreach (var (index, record) in plant.Records.Index())
        {
            CheckRecord(record, clock, $"records[{index}].");
        }
    }

    public static void CheckRecord(PlantRecord record, PlantClock clock, string prefix)
    {
        var time = clock.Resolve(record.Time, $"{prefix}time");
        if (record is OperationRecord { End: { } statedEnd })
        {
            var end = clock.Resolve(statedEnd, $"{prefix}end");
            BadInputException.Unless(end >= time, $"{prefix}end", "This ends before it starts.");
        }

        if (record is ApplicabilityRecord applicability)
        {
            var known = Applicability.Conditions.Select(condition => condition.Id).ToList();
            BadInputException.Unless(
                known.Contains(applicability.Condition),
                $"{prefix}condition",
                $"{Quoted.Text(applicability.Condition)} is not a known condition. Use one of {Quoted.List(known)}."
            );
        }
    }

    private static void CheckCrediting(Plant plant, Methodology methodology)
    {
        BadInputException.Unless(plant.Gwp > 0, "gwp", "The GWP must be above 0.");
        BadInputException.Unless(
            methodology.EarnsCredits || plant.CreditingStart == Plant.NeverCredited,
            "methodology",
            "'methodology' is missing. A plant that only reports its emissions has no 'creditingStart'."
        );
        BadInputException.Unless(
            plant.DesignCapacityTonnesPerYear >= 0,
            "designCapacityTonnesPerYear",
            "This cannot be negative."
        );
        BadInputException.Unless(
            plant.CreditingEnd is null || plant.CreditingEnd > plant.CreditingStart,
            "creditingEnd",
            "Crediting must end after it starts."
        );
    }

    private static void CheckShares(Plant plant)
    {
        BadInputException.Unless(
            plant.UncertaintyPercent is null or (>= 0 and < 100),
            "uncertaintyPercent",
            "The uncertainty must be from 0 to under 100."
        );
        BadInputException.Unless(
            plant.ValidHourShare is null or (> 0 and <= 1),
            "validHourShare",
            "The share must be above 0 and at most 1."
        );
        BadInputException.Unless(
            plant.MaterialityPercent is >= 0 and <= 100,
            "materialityPercent",
            "Materiality must be from 0 to 100."
        );
        BadInputException.Unless(
            plant.AmmoniaBalance is null or { EfficiencyPercent: > 1 and <= 100 },
            "ammoniaBalance.efficiencyPercent",
            "The efficiency must be a percentage above 1 and up to 100."
        );
    }

    private static void CheckChannels(Plant plant)
    {
        if (plant.Readings?.Channels is not { } channels)
        {
            return;
        }

        BadInputException.Unless(channels.ContainsKey(Channel.N2o), "readings.channels", "Map the 'n2o' channel.");

        var hasAirBalance = channels.ContainsKey(Channel.AirFlow) && channels.ContainsKey(Channel.Oxygen);
        BadInputException.Unless(
            channels.ContainsKey(Channel.Flow) || hasAirBalance,
            "readings.channels",
            "Map the 'flow' channel. For annual emissions alone, 'airFlow' and 'oxygen' will do."
        );

        var temperatureTells =
            channels.ContainsKey(Channel.OxidationTemperature) && plant.OperatingTemperatureC is not null;
        BadInputException.Unless(
            channels.ContainsKey(Channel.Running) || temperatureTells,
            "readings.channels",
            "Nothing tells when the plant operates. "
                + "Map 'oxidationTemperature' and set 'operatingTemperatureC', or map 'running'."
        );
    }

    private static void CheckLimits(Envelope? limits, string setting)
    {
        if (limits is null)
        {
            return;
        }

        BadInputException.Unless(
            limits.NormalCampaignLengthTonnes is null or > 0,
            $"{setting}.normalCampaignLengthTonnes",
            "The length must be above 0."
        );
        foreach (var parameter in EnvelopeParameter.All)
        {
            if (parameter.In(limits) is not { } range)
            {
                continue;
            }

            var hasNoBound = range.Min is null && range.Max is null;
            if (hasNoBound || range.Min > range.Max)
            {
                throw BadInputException.At(
                    $"{setting}.{parameter.Field}",
                    "Give 'min', 'max' or both, with 'min' not above 'max'."
                );
            }
        }
    }
}
