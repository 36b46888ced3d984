using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Explaining;

namespace Ostwald.Cli.Calculating;

internal static class Explain
{
    public static Command Command()
    {
        var source = new Argument<string>("FOLDER")
        {
            Description = "A plant folder, or the id of a plant in the system.",
        };
        var campaign = new Argument<string?>("CAMPAIGN")
        {
            Description = "The default is every baseline and project campaign.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var hour = new Option<string?>("--hour")
        {
            Description = "Say why the hour that holds this time was used, dropped or substituted.",
            HelpName = "TIME",
        };
        var hours = new Option<bool>("--hours") { Description = "Say that of every hour of the campaign." };
        var methodology = Verb.Methodology();
        return new Verb(
            "explain",
            "Show each figure's equation, numbers and clause, and the bridge from measured mass to credited tonnes.",
            "explain my-plant P1",
            "explain my-plant --hour 2024-03-05T14:00",
            "explain my-plant P1 --hours --json"
        )
        {
            source,
            campaign,
            hour,
            hours,
            methodology,
        }.PrintsAsync(
            async parsed =>
            {
                var question = new Question(
                    parsed.GetRequiredValue(source),
                    parsed.GetValue(campaign),
                    parsed.GetValue(hour),
                    parsed.GetValue(hours),
                    parsed.GetValue(methodology)
                );
                BadInputException.Unless(
                    !question.AllHours || question.Campaign is not null,
                    "--hours",
                    "Name the campaign."
                );
                return Directory.Exists(question.Source) || Environment.GetEnvironmentVariable("OSTWALD_URL") is null
                    ? Answer((await PlantFolder.ReadAsync(question.Source)).Calculate(question.Methodology), question)
                    : await AskAsync(question);
            },
            Print
        );
    }

    private static object Answer(Ledger ledger, Question question) =>
        question switch
        {
            { Hour: { } time } => HourAccounts.At(ledger, PlantTime.Parse(time)),
            { Campaign: null } => ledger.Monitored.Select(one => Equations.Explain(ledger, one.Id)).ToList(),
            { AllHours: true } => HourAccounts.OfCampaign(ledger, question.Campaign),
            _ => Equations.Explain(ledger, question.Campaign),
        };

    private static async Task<object> AskAsync(Question question)
    {
        var (plant, under) = (question.Source, ("methodology", (object?)question.Methodology));
        return question switch
        {
            { Hour: { } time } => await Gateway.AskAsync<HourAccount>(
                Gateway.Path($"plants/{plant}/hours/{time}", under)
            ),
            { Campaign: null } => throw new BadInputException(
                $"There is no folder {Quoted.Text(plant)}. For a plant in the system, name the campaign."
            ),
            { AllHours: true } => await Gateway.AskAsync<List<HourAccount>>(
                Gateway.Path($"plants/{plant}/campaigns/{question.Campaign}/hours", under)
            ),
            _ => await Gateway.AskAsync<Explanation>(
                Gateway.Path($"plants/{plant}/campaigns/{question.Campaign}/explanation", under)
            ),
        };
    }

    private static void Print(object answer)
    {
        switch (answer)
        {
            case Explanation explanation:
                Show.Heading($"{explanation.Plant}, campaign {explanation.Campaign}, {explanation.Methodology}");
                foreach (var figure in explanation.Figures)
                {
                    Show.Line(
                        $"{figure.Name} = {(figure.Value is null ? "undefined" : $"{figure.Value:G8} {figure.Unit}")}"
                    );
                    Array.ForEach([figure.Equation, figure.Numbers, $"[{figure.Clause}]"], line =>
                        Show.Line($"    {line}")
                    );
                }

                PrintBridge("From the plain sum to the campaign's N2O", "t N2O", explanation.MassBridge, 3);
                PrintBridge("From the plain sums to the credited tonnes", "t CO2e", explanation.Bridge, 1);
                break;
            case HourAccount account:
                Show.Heading(
                    $"{account.Start:yyyy-MM-dd HH:mm zzz}, {account.Campaign ?? "no campaign"}: {Show.Name(account.Use)}"
                );
                Show.Line(
                    $"{Show.Number(account.ConcentrationMgPerNm3, 1)} mg/Nm3, {Show.Number(account.FlowNm3PerHour)} Nm3/h, {Show.Number(account.AcidTonnes, 3)} t acid"
                );
                account.Reasons.ToList().ForEach(reason => Show.Line($"  {reason}"));
                break;
            case IEnumerable<HourAccount> accounts:
                accounts
                    .ToList()
                    .ForEach(account =>
                        Show.Line(
                            $"{account.Start:yyyy-MM-dd HH:mm zzz}  {Show.Name(account.Use), -13}  {string.Join(" ", account.Reasons)}"
                        )
                    );
                break;
            default:
                ((List<Explanation>)answer).ForEach(Print);
                break;
        }
    }

    private static void PrintBridge(string title, string unit, IReadOnlyList<BridgeStep> steps, int decimals)
    {
        if (steps.Count > 0)
        {
            Show.Heading($"{title}, {unit}");
            Show.Table(
                ["Step", ">Change", ">Total"],
                steps.Select(step =>
                    new[] { step.Description, Show.Signed(step.Change, decimals), Show.Number(step.Total, decimals) }
                )
            );
        }
    }

    private sealed record Question(string Source, string? Campaign, string? Hour, bool AllHours, string? Methodology);
}
