using System.CommandLine;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Emissions;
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

    public static Option<int?> Cbam { get; } =
        new("--cbam") { Description = "In place of a campaign: this year's emissions under CBAM.", HelpName = "YEAR" };

    public static Option<int?> Ets { get; } =
        new("--ets")
        {
            Description = "In place of a campaign: this year's emissions under the EU ETS.",
            HelpName = "YEAR",
        };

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
        var cbam = parsed.GetValue(Cbam) is { } cbamYear ? ReportingYear.Of(Scheme.Cbam, cbamYear).Id : null;
        var ets = parsed.GetValue(Ets) is { } etsYear ? ReportingYear.Of(Scheme.Ets, etsYear).Id : null;
        BadInputException.Unless(
            new[] { campaign, cbam, ets }.Count(id => id is not null) == (hasDates ? 0 : 1),
            "",
            "Name either a CAMPAIGN, or a period by --from and --to, or a year by --cbam or --ets."
        );
        return campaign ?? cbam ?? ets ?? PeriodOf(parsed).Id;
    }

    public static string RouteOf(string plant, string subject) =>
        Gateway.Path($"plants/{plant}/{Claim.RouteOf(subject)}/{subject}");
}
