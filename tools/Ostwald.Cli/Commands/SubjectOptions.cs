using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Commands;

/// <summary>A command's way to name a campaign or a monitoring period.</summary>
internal static class SubjectOptions
{
    public static Argument<string?> Campaign { get; } =
        new("CAMPAIGN")
        {
            Description = "The campaign's id. For a monitoring period, leave it out and give --from and --to.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public static Option<string?> From { get; } =
        new("--from") { Description = "The period's first local day.", HelpName = "DATE" };

    public static Option<string?> To { get; } =
        new("--to") { Description = "The period's last local day, which is included.", HelpName = "DATE" };

    public static MonitoringPeriod PeriodOf(ParseResult parsed) =>
        MonitoringPeriod.Of(
            parsed.GetValue(From) ?? throw new BadInputException("Give the period's first day with --from."),
            parsed.GetValue(To) ?? throw new BadInputException("Give the period's last day with --to.")
        );

    /// <summary>The id of the campaign or period.</summary>
    public static string IdOf(ParseResult parsed)
    {
        var campaign = parsed.GetValue(Campaign);
        var hasDates = (parsed.GetValue(From) ?? parsed.GetValue(To)) is not null;
        BadInputException.Unless(
            campaign is null == hasDates,
            "",
            "Name either a CAMPAIGN, or a period by --from and --to."
        );
        return campaign ?? PeriodOf(parsed).Id;
    }

    public static string RouteOf(string plant, string subject) =>
        MonitoringPeriod.IsId(subject, out _)
            ? Gateway.Path($"plants/{plant}/periods/{subject}")
            : Gateway.Path($"plants/{plant}/campaigns/{subject}");
}
