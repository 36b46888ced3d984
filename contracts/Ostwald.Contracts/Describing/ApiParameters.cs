namespace Ostwald.Contracts.Describing;

/// <param name="Values">All that it can have, if those are few.</param>
public sealed record ApiParameter(string Description, string Example, params string[] Values);

/// <summary>
/// What each parameter of the REST routes means, for the OpenAPI document. A name means the same on every route, unless
/// an entry such as <c>getDiff.from</c> says otherwise for one operation.
/// </summary>
public static class ApiParameters
{
    private const string Time = "An ISO 8601 time. Without an offset it is in the plant's time zone.";
    private const string Noon = "2008-11-25T12:00";
    private const string Sha256 = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";

    private static readonly Dictionary<string, ApiParameter> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["id"] = new("The plant's id.", "my-plant"),
        ["plant"] = new("Keeps the answer to this plant.", "my-plant"),
        ["campaign"] = new("The campaign's id.", "P1"),
        ["period"] = new("A monitoring period's first and last local day, joined by '~'.", "2008-11-20~2009-01-05"),
        ["report"] = new("A calendar year under a scheme: 'cbam' or 'ets', then '~' and the year.", "cbam~2026"),
        ["statement"] = new("The statement's id.", "my-plant~P1~1"),
        ["submission"] = new("The number of the submission that was seen. Any other is refused.", "1"),
        ["number"] = new("The finding's number in the submission, from 1.", "1"),
        ["reason"] = new("Why the record changes. It is kept in the history.", "The meter's factor was wrong"),
        ["methodology"] = new(
            "Calculates under this methodology, in place of the plant's own.",
            "alberta-2009",
            "am0034-v2",
            "am0034-v3.4",
            "am0034-v5",
            "alberta-2008-draft",
            "alberta-2009",
            "stated-baseline",
            "none"
        ),
        ["archived"] = new("Lists the archived plants instead.", "false"),
        ["emptyHours"] = new("Saves a mapping even if it empties over a tenth of a channel's hours.", "false"),

        ["name"] = new("The file's name, which is kept with it.", "P1.csv"),
        ["sha256"] = new("The SHA-256 of the file, in hexadecimal.", Sha256),
        ["replace"] = new("Corrects stored values. It needs an operator and a 'reason'.", "false"),
        ["partial"] = new("The file may lack columns that other files have.", "false"),
        ["scattered"] = new("The file may lack rows that other files have.", "false"),
        ["withdrawn"] = new("Lists the withdrawn files instead.", "false"),
        ["invalidation"] = new("The invalidation's id.", "1"),
        ["date"] = new("A local day, as YYYY-MM-DD.", "2008-11-25"),
        ["month"] = new("A local month, as YYYY-MM.", "2008-11"),
        ["year"] = new("A local calendar year.", "2008"),
        ["time"] = new(Time, Noon),
        ["from"] = new($"The start, which is included. {Time}", Noon),
        ["to"] = new($"The end, which is not included. {Time}", "2008-11-26T12:00"),
        ["resolution"] = new("What one row stands for.", "hour", "raw", "minute", "hour", "day"),
        ["getReadings.limit"] = new("The most rows, from 1 to 50,000.", "1000"),

        ["test"] = new("The test's id.", "QAL2-2008"),
        ["type"] = new(
            "The kind of test.",
            "qal2",
            "calibration",
            "drift",
            "linearity",
            "gasAudit",
            "rata",
            "stratification",
            "operational",
            "qal2",
            "ast",
            "qal3",
            "uncertainty"
        ),
        ["channel"] = new("The channel that was tested. The default is n2o.", "n2o"),
        ["analyser"] = new("The analyser's id. The default is the one that served at the time.", "NDIR-1"),
        ["fullScale"] = new("The analyser's full scale, in the unit of the values.", "2000"),
        ["limitValue"] = new("For a QAL2 or AST: the emission limit value, in the unit of the pairs.", "400"),
        ["unit"] = new("The unit of the values. The default is mg/Nm3 or Nm3/h.", "ppm"),
        ["errorPercent"] = new("For a late QAL2 or AST: the error by which overdue hours are corrected.", "2"),
        ["zeroStandardDeviation"] = new("For QAL3 checks: s_AMS at zero.", "2"),
        ["spanStandardDeviation"] = new("For QAL3 checks: s_AMS at span.", "8"),
        ["getSchedule.asOf"] = new($"When tests are judged to be due. The default is now. {Time}", Noon),

        ["after"] = new("Waits for a result that covers this position, from a write's answer.", "readings/my-plant@12"),
        ["wait"] = new("The most seconds to wait, up to 120. By itself it waits for every write so far.", "30"),
        ["asOf"] = new($"Uses the record as it stood then. {Time}", "2026-03-01T12:00Z"),
        ["deep"] = new("Starts from the raw readings.", "false"),
        ["getDiff.from"] = new($"The earlier time of the record. {Time}", "2026-03-01T12:00Z"),
        ["getDiff.to"] = new($"The later time. The default is now. {Time}", "2026-04-01T12:00Z"),
        ["unsigned"] = new("Bundles the present figures, even if there is a statement.", "false"),
        ["kind"] = new("The stream.", "plant", "plant", "readings", "quality", "assessment", "envelope", "result"),
        ["listSharedEvents.kind"] = new("The stream.", "registry", "registry", "keys"),
        ["getMonitoringReport.campaign"] = new("The id of a campaign, a monitoring period or a year.", "P1"),
        ["format"] = new("The default is html.", "pdf", "html", "pdf"),
        ["getFleetSummary.format"] = new("The default is csv.", "xlsx", "csv", "xlsx"),

        ["vintage"] = new("Keeps the answer to this calendar year.", "2008"),
        ["status"] = new(
            "The default is all but superseded.",
            "verified",
            "verified",
            "restatementPending",
            "superseded"
        ),
        ["cursor"] = new("The 'nextCursor' of the page before.", "MTI6MTAw"),
        ["listChanges.cursor"] = new("The 'nextCursor' of the last answer. The default is the feed's start.", "12"),
        ["limit"] = new("The most rows, from 1 to 1,000.", "100"),
        ["listVerifiedReductions.format"] = new("The default follows the Accept header.", "json", "json", "csv"),

        ["alert"] = new("The alert's id.", "7c9e6679-7425-40de-944b-e07fc1f90ae7"),
        ["withCleared"] = new("Also lists the alerts that cleared in the last 30 days.", "false"),
        ["key"] = new("The key's id.", "3f2a9c1d7b4e"),
        ["service"] = new("One service, such as Reporting. The default is all of them.", "Reporting"),
        ["discard"] = new("Drops the messages, in place of delivering them again.", "false"),
        ["force"] = new("Rebuilds even a copy that is evidence of lost events.", "false"),
    };

    public static ApiParameter? Find(string operation, string name) =>
        ByName.GetValueOrDefault($"{operation}.{name}") ?? ByName.GetValueOrDefault(name);
}
