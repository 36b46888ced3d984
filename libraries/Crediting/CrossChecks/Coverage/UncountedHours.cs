using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>
/// Every hour in which the plant ran must be an operating hour of some campaign. Otherwise a bad stretch could simply
/// be left out.
/// </summary>
internal static class UncountedHours
{
    public const string StoppedCode = "running-hours-stopped";

    private const int ToleratedHours = 12;

    private static readonly CrossCheck Stopped = new(
        StoppedCode,
        Topic.Monitoring,
        "Check 'operatingTemperatureC', and the readings and unit of the oxidationTemperature or running channel."
    );

    private static readonly CrossCheck Outside = new(
        "running-hours-outside-campaigns",
        Topic.Monitoring,
        "List the missing campaign, or correct the dates of its neighbours. "
            + "If the catalyst was not in yet, state 'catalystInstalled'."
    );

    public static IEnumerable<Finding> Of(Ledger ledger, List<Gap> gaps)
    {
        var operation = ledger.Operation;
        var usual = UsualFlows.Of(operation);
        foreach (var run in operation.Campaigns)
        {
            var running = run.Once("running while stopped", usual, InCampaign);
            var signal = run.Signal == Channel.Running ? "the running channel is off" : "the gauze reads cold";
            var fact = $"count as stopped because {signal}, so their N2O is left out.";
            if (Judge(ledger, Stopped, running, fact) is { } finding)
            {
                yield return finding with
                {
                    Campaign = run.Id,
                };
            }
        }

        foreach (var gap in gaps.Append(Gap.AfterLastCampaign(operation)).OfType<Gap>())
        {
            var running = operation.Memo.Of("running in a gap", (gap, usual), InGap);
            var fact = $"lie in no campaign, after {gap.Before.Id}. Is a campaign left out, or cut short?";
            if (Judge(ledger, Outside, running, fact) is { } finding)
            {
                yield return finding with
                {
                    Campaigns = gap.Concerned,
                };
            }
        }
    }

    private static RunningHours InCampaign(CampaignRun run, UsualFlows usual)
    {
        var hours = run.ClockHours;
        var counted = new bool[hours.Count];
        foreach (var operating in new[] { run.Hours, run.WithoutProduction })
        {
            var index = 0;
            foreach (var hour in operating)
            {
                // Both lists are in time order.
                while (hours[index] != hour.Hour)
                {
                    index++;
                }

                counted[index] = true;
            }
        }

        return RunningHours.Among(hours, counted, usual);
    }

    private static RunningHours InGap((Gap Gap, UsualFlows Usual) inputs)
    {
        var hours = inputs.Gap.ReadHours();
        return RunningHours.Among(hours, counted: new bool[hours.Count], inputs.Usual);
    }

    private static Finding? Judge(Ledger ledger, CrossCheck check, RunningHours running, string fact)
    {
        var count = running.Starts.Count();
        if (count <= ToleratedHours)
        {
            return null;
        }

        var message =
            $"In {count} hours the plant took over half its usual ammonia, and only {ToleratedHours} may go "
            + $"uncounted. They {fact}";
        var blocks = count - HarmlessAmong(running.Starts, ledger) > ToleratedHours;
        return check.Raise(ledger.Methodology, campaign: null, message) with
        {
            Severity = blocks ? Severity.Blocking : Severity.Warning,
            Hours = running.Starts.ToPeriods(),
            TonnesCo2eAtStake = running.N2oTonnes * ledger.Plant.Gwp,
        };
    }

    // Those in which the plant waited for its catalyst after the baseline, and those after crediting has ended.
    private static int HarmlessAmong(HourStarts hours, Ledger ledger)
    {
        var plant = ledger.Plant;
        var clock = ledger.Operation.Clock;
        var afterCrediting = plant.CreditingEnd is { } end ? hours.Between(clock.Midnight(end), null).Count() : 0;
        if (ledger.Terms.ReferenceRun is not { } baseline || plant.CatalystInstalled is not { } installed)
        {
            return afterCrediting;
        }

        var projectStart = clock.Midnight(installed < plant.CreditingStart ? installed : plant.CreditingStart);
        return afterCrediting + hours.Between(baseline.End, projectStart).Count();
    }
}
