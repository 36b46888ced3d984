using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;

namespace Ostwald.Cli.Calculating;

internal static class Explain
{
    private static readonly Argument<string> SourceArgument = new("FOLDER")
    {
        Description = "A plant folder, or the id of a plant in the system.",
    };

    private static readonly Argument<string?> CampaignArgument = new("CAMPAIGN")
    {
        Description = "The default is every baseline and project campaign.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string?> HourOption = new("--hour")
    {
        Description = "Say why the hour that holds this time was used, dropped or substituted.",
        HelpName = "TIME",
    };

    private static readonly Option<bool> AllHoursOption = new("--hours")
    {
        Description = "Say that of every hour of the campaign.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "explain",
            "Show each figure's equation, numbers and clause, and the bridge from measured mass to credited tonnes.",
            "explain my-plant P1",
            "explain my-plant --hour 2024-03-05T14:00",
            "explain my-plant P1 --hours --json"
        )
        {
            SourceArgument,
            CampaignArgument,
            HourOption,
            AllHoursOption,
            Common.Methodology,
        };
        return verb.PrintsAsync(RunAsync, ExplanationView.Print);
    }

    /// <summary>An <see cref="Explanation"/>, an <see cref="HourAccount"/>, or a list of either.</summary>
    private static Task<object> RunAsync(ParseResult parsed)
    {
        var source = parsed.GetRequiredValue(SourceArgument);
        var question = new Question(
            parsed.GetValue(CampaignArgument),
            parsed.GetValue(HourOption),
            parsed.GetValue(AllHoursOption),
            parsed.GetValue(Common.Methodology)
        );
        BadInputException.Unless(!question.AllHours || question.Campaign is not null, "--hours", "Name the campaign.");

        var isFolder = Directory.Exists(source) || Environment.GetEnvironmentVariable("OSTWALD_URL") is null;
        return isFolder ? AnswerFromFolderAsync(source, question) : AnswerFromSystemAsync(source, question);
    }

    private static async Task<object> AnswerFromFolderAsync(string folder, Question question)
    {
        var inputs = await PlantFolder.ReadAsync(folder);
        var ledger = inputs.Calculate(question.Methodology);
        return question switch
        {
            { Hour: { } time } => HourAccounts.At(ledger, PlantTime.Parse(time)),
            { Campaign: null } => ledger.Monitored.Select(campaign => Equations.Explain(ledger, campaign.Id)).ToList(),
            { AllHours: true } => HourAccounts.OfCampaign(ledger, question.Campaign),
            _ => Equations.Explain(ledger, question.Campaign),
        };
    }

    private static async Task<object> AnswerFromSystemAsync(string plant, Question question)
    {
        if (question.Hour is { } time)
        {
            return await AskAsync<HourAccount>($"plants/{plant}/hours/{time}");
        }

        if (question.Campaign is null)
        {
            throw new BadInputException(
                $"There is no folder {Quoted.Text(plant)}. For a plant in the system, name the campaign."
            );
        }

        if (question.AllHours)
        {
            return await AskAsync<List<HourAccount>>($"plants/{plant}/campaigns/{question.Campaign}/hours");
        }

        return await AskAsync<Explanation>($"plants/{plant}/campaigns/{question.Campaign}/explanation");

        Task<T> AskAsync<T>(FormattableString path) =>
            Gateway.AskAsync<T>(Gateway.Path(path, ("methodology", question.Methodology)));
    }

    private sealed record Question(string? Campaign, string? Hour, bool AllHours, string? Methodology);
}
