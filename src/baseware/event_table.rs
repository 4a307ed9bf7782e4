//! Every event and resource that UKADOC lists, and what the engine makes of each.

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub kind: EventKind,
    pub phase: Phase,
    /// Its references are those of a mouse event.
    pub is_mouse: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EventKind {
    /// Something to remark on. Only these reach `OnDefault`.
    Happening,
    /// Any reply changes what the baseware does next.
    Decision,
    /// It comes again and again.
    Burst,
    /// Bookkeeping.
    Notice,
    /// The reply is plain text rather than a script.
    Resource,
}

/// Where in a ghost's life the event comes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    /// The windows are new, and stay invisible until they are given a surface.
    Boot,
    Running,
    /// The windows come back as they were.
    Return,
    /// The process may end next, without an `unload`.
    Exit,
}

const HAPPENING: Event = Event::of_kind(EventKind::Happening);
const DECISION: Event = Event::of_kind(EventKind::Decision);
const BURST: Event = Event::of_kind(EventKind::Burst);
pub(super) const NOTICE: Event = Event::of_kind(EventKind::Notice);
const RESOURCE: Event = Event::of_kind(EventKind::Resource);

impl Event {
    const fn of_kind(kind: EventKind) -> Self {
        Self { kind, phase: Phase::Running, is_mouse: false }
    }

    const fn at(self, phase: Phase) -> Self {
        Self { phase, ..self }
    }

    const fn of_the_mouse(self) -> Self {
        Self { is_mouse: true, ..self }
    }
}

/// A `*` stands for any text, or after `char` for a number. The first pattern that fits wins.
#[rustfmt::skip]
pub(super) const EVENTS: &[(Event, &str)] = &[
    // The engine's own.
    (NOTICE, "OnTalk OnHour OnPastaReload OnPastaProperty*"),
    (NOTICE.of_the_mouse(), "OnStroke"),
    // Coming and going. Silence after a decision brings `OnBoot` or `OnClose`.
    (HAPPENING.at(Phase::Boot), "OnBoot OnShellChanged"),
    (DECISION.at(Phase::Boot), "
        OnFirstBoot OnGhostChanged OnGhostCalled OnVanished OnBasewareUpdated"),
    (HAPPENING.at(Phase::Return), "OnWindowStateRestore"),
    (DECISION.at(Phase::Return), "OnFullScreenAppRestore"),
    (NOTICE.at(Phase::Return), "OnCacheRestore"),
    (HAPPENING.at(Phase::Exit), "OnClose"),
    (DECISION.at(Phase::Exit), "OnCloseAll OnGhostChanging OnBasewareUpdating"),
    (NOTICE.at(Phase::Exit), "OnDestroy OnSysSuspend OnCacheSuspend"),
    // The mouse.
    (HAPPENING.of_the_mouse(), "OnMouseClick OnMouseDoubleClick"),
    (DECISION.of_the_mouse(), "
        OnMouseClickEx OnMouseDoubleClickEx OnMouseMultipleClick OnMouseMultipleClickEx OnMouseUp
        OnMouseUpEx OnMouseGesture"),
    (BURST.of_the_mouse(), "
        OnMouseDown OnMouseDownEx OnMouseMove OnMouseWheel OnMouseEnterAll OnMouseLeaveAll
        OnMouseEnter OnMouseLeave OnMouseDragStart OnMouseDragEnd OnMouseHover"),
    // A reply takes the place of the baseware's own work.
    (DECISION, "
        OnUpdateProcessExec OnURLQuery OnResetWindowPos OnTranslate OnSNTPCompare OnRSSComplete
        OnConfigurationDialogHelp OnRecommendsiteChoice OnScheduleRead OnSchedule5MinutesToGo"),
    // A reply keeps the baseware from sending another event.
    (DECISION, "
        OnChoiceSelectEx OnAnchorSelectEx OnUserInputCancel OnOtherGhostVanished
        OnFullScreenAppMinimize OnInstallCompleteEx OnUpdateResultEx OnUpdateCheckResultEx
        OnSNTPCompareEx OnSNTPCorrectEx OnBIFFComplete OnRSSBegin OnRSSFailure OnMusicPlayEx
        OnVideoPlayEx"),
    // Periodic, or several for one happening.
    (BURST, "
        OnSecondChange OnMinuteChange OnHourTimeSignal OnDressupChanged OnVirtualDesktopChanged
        OnChoiceEnter OnChoiceHover OnAnchorEnter OnAnchorHover OnGamepadButtonDown
        OnGamepadButtonUp OnGamepadAxisMove OnInstallCompleteAll OnFileDropping OnFileDropped
        OnFileDrop OnFileDropEx OnOtherObjectDropping OnURLDragDropping OnUpdate.OnDownloadBegin
        OnUpdate.OnMD5CompareBegin OnUpdate.OnMD5CompareComplete OnUpdate.OnMD5CompareFailure
        OnUpdateOtherBegin OnUpdateOtherReady OnUpdateOtherComplete OnUpdateOtherFailure
        OnUpdateOther.OnDownloadBegin OnUpdateOther.OnMD5CompareBegin
        OnUpdateOther.OnMD5CompareComplete OnUpdateOther.OnMD5CompareFailure OnUpdateResult
        OnUpdateCheckResult OnUpdateResultExplorer OnHeadlinesense.OnFind OnExecuteHTTPProgress
        OnExecuteHTTPStreaming OnExecuteHTTPSSLInfo OnExecuteRSS_SSLInfo
        OnExecuteWebSocketReceive OnExecuteWebSocket_SSLInfo OnPingProgress OnOverlap
        OnOtherOverlap OnOffscreen OnOtherOffscreen OnSessionDisconnect OnSessionReconnect
        OnBatteryNotify OnDeviceArrival OnDeviceRemove OnRecycleBinStatusUpdate
        OnSelectModeMouseDown OnSelectModeMouseUp OnVoiceRecognitionWord OnSoundLoop"),
    // Bookkeeping.
    (NOTICE, "
        OnInitialize OnSSTPBreak OnTrayBalloonTimeout OnNetworkStatusChange OnScreenSaverStart
        OnSessionLock OnTabletMode OnDarkTheme OnOSUpdateInfo OnSpeechSynthesisStatus
        OnVoiceRecognitionStatus OnEmbryoExist OnNekodorifExist OnSoundStop OnShellScaling
        OnLanguageChange OnRecycleBinEmptyFromOther OnBalloonBreak OnBalloonClose
        OnBalloonTimeout OnBalloonScaling OnOtherGhostBooted OnOtherGhostChanged
        OnOtherGhostClosed OnSurfaceChange OnSurfaceRestore OnOtherSurfaceChange
        OnOtherObjectDropped OnNotifyPluginFailure OnNotifyOtherFailure OnDisplayChange
        OnDisplayHandover OnDisplayChangeEx OnDisplayPowerStatus OnOtherGhostTalk
        OnNotifySelfInfo OnNotifyBalloonInfo OnNotifyShellInfo OnNotifyDressupInfo
        OnNotifyUserInfo OnNotifyOSInfo OnNotifyFontInfo OnNotifyInternationalInfo
        basewareversion hwnd uniqueid capability ownerghostname otherghostname
        installedsakuraname installedkeroname installedghostname installedshellname
        installedballoonname installedheadlinename installedplugin configuredbiffname
        ghostpathlist balloonpathlist headlinepathlist pluginpathlist calendarskinpathlist
        calendarpluginpathlist rateofusegraph enable_log enable_debug"),
    // Things that happen once, and that a ghost may remark on.
    (HAPPENING, "
        OnDefault OnGhostCalling OnGhostCallComplete OnShellChanging OnBalloonChange
        OnWindowStateMinimize OnSysResume OnTeachStart OnTeachInputCancel OnTeach OnCommunicate
        OnCommunicateInputCancel OnUserInput OnSystemDialog OnSystemDialogCancel
        OnGhostTermsAccept OnGhostTermsDecline OnVanishSelecting OnVanishSelected OnVanishCancel
        OnVanishButtonHold OnChoiceSelect OnChoiceTimeout OnAnchorSelect OnGamepadConnected
        OnGamepadDisconnected OnTrayBalloonClick OnInstallBegin OnInstallComplete
        OnInstallFailure OnInstallRefuse OnInstallReroute OnFileDrop2 OnMediaPlayerOpen
        OnPictureViewerOpen OnArchiveViewerOpen OnDirectoryDrop OnWallpaperChange
        OnUpdatedataCreating OnUpdatedataCreated OnNarCreating OnNarCreated OnURLDropping
        OnURLDropped OnURLDropFailure OnXUkagakaLinkOpen OnUpdateBegin OnUpdateReady
        OnUpdateComplete OnUpdateFailure OnUpdateCheckComplete OnUpdateCheckFailure OnSNTPBegin
        OnSNTPCorrect OnSNTPFailure OnBIFFBegin OnBIFF2Complete OnBIFFFailure
        OnHeadlinesenseBegin OnHeadlinesenseComplete OnHeadlinesenseFailure OnSchedulesenseBegin
        OnSchedulesenseComplete OnSchedulesenseFailure OnSchedulepostBegin OnSchedulepostComplete
        OnSSTPBlacklisting OnExecuteHTTPComplete OnExecuteHTTPFailure OnExecuteRSSComplete
        OnExecuteRSSFailure OnExecuteWebSocketOpen OnExecuteWebSocketReconnect
        OnExecuteWebSocketClose OnExecuteWebSocketFailure OnPingComplete OnNSLookupComplete
        OnNSLookupFailure OnRaisePluginFailure OnRaiseOtherFailure OnNetworkHeavy
        OnScreenSaverEnd OnSessionUnlock OnCPULoadHigh OnCPULoadLow OnMemoryLoadHigh
        OnMemoryLoadLow OnBatteryLow OnBatteryCritical OnBatteryChargingStart
        OnBatteryChargingStop OnRecycleBinEmpty OnSelectModeBegin OnSelectModeCancel
        OnSelectModeComplete OnKeyPress OnAITalk OnSoundError OnMusicPlay OnTextDrop
        OnExtractArchiveComplete OnExtractArchiveFailure OnCompressArchiveComplete
        OnCompressArchiveFailure"),
    // From other ghosts, plug-ins and programs.
    (HAPPENING, "
        OnTalkRequest OnHandActivate OnMopClear OnNeedlePoke OnBeerShower OnDive OnHitThunder
        OnStampAdd OnPotatoReturn OnPotatoFileNotFound OnPotatoError OnCrystalDiskInfoEvent
        OnCrystalDiskInfoClear OnHttpcNotify OnKinokoObjectCreate OnKinokoObjectDestroy
        OnKinokoObjectChanging OnKinokoObjectChanged OnKinokoObjectInstalled
        OnNekodorifObjectEmerge OnNekodorifObjectHit OnNekodorifObjectDrop
        OnNekodorifObjectVanish OnNekodorifObjectDodge OnFleetClockComplete OnSatolistBoot
        OnSatolistGhostOpened OnSatolistSaved OnSatolistClosed OnSatolistEventAdded
        OnSatolistDictionaryFolderChanged OnTourabuConquestStart OnTourabuConquestEnd
        OnTourabuDutyStart OnTourabuDutyEnd OnApplicationBoot OnApplicationClose
        OnApplicationOperationFinish OnApplicationFileOpen OnWebsiteUpdateNotify
        OnUkadocScriptExample"),
    (BURST, "
        OnPokerNotify OnHydrateStatsNotify OnWeatherStation.Weather OnWeatherStation.Astro
        OnWeatherStation.Alerts OnWeatherStation.Forecast.Day OnWeatherStation.Forecast.Hourly
        OnWeatherStation.Error OnSysResourceLow OnSysResourceCritical OnElonaOmakeMMAEventNewGame
        OnElonaOmakeMMAEventGameLoad OnElonaOmakeMMAEventGameQuit OnElonaOmakeMMAEventHourPlayed
        OnElonaOmakeMMAEventMapChanged OnElonaOmakeMMAEventLevelUp OnElonaOmakeMMAEventSkillUp
        OnElonaOmakeMMAEventSkillDown OnElonaOmakeMMAEventBelieveGod
        OnElonaOmakeMMAEventJoinParty OnElonaOmakeMMAEventSleep OnElonaOmakeMMAEventAwake
        OnElonaOmakeMMAEventInvestNPC OnElonaOmakeMMAEventRandomEvent
        OnElonaOmakeMMAEventAddNewsTopic OnElonaOmakeMMAEventWish OnElonaOmakeMMAEventWished
        OnElonaOmakeMMAEventDead OnElonaOmakeMMAEventPetDead OnElonaOmakeMMAEventLastword
        OnElonaOmakeMMAEventTravelGuide OnElonaOmakeMMAEventAbandonPet
        OnElonaOmakeMMAEventSaleSlave OnElonaOmakeMMAEventSaleWife OnElonaOmakeMMAEventMarriage
        OnElonaOmakeMMAEventRefuseMarriage OnElonaOmakeMMAEventJoinGuild
        OnElonaOmakeMMAEventMutation OnElonaOmakeMMAEventMutationCured
        OnElonaOmakeMMAEventEtherDisease OnElonaOmakeMMAEventEtherDiseaseCured
        OnElonaOmakeMMAEventAdventGod OnElonaOmakeMMAEventMewmewmew OnElonaOmakeMMAEventBuyNuke
        OnElonaOmakeMMAEventSetNuke OnElonaOmakeMMAEventNukeExploded
        OnElonaOmakeMMAEventLomiasInTheParty OnElonaOmakeMMAEventLomiasKilled
        OnElonaOmakeMMAEventZeomeKilled OnElonaOmakeMMAEventConqueredLesimas
        OnElonaOmakeMMAEventAtonement OnElonaOmakeMMAEventBecomeCriminal
        OnElonaOmakeMMAEventPerformance OnElonaOmakeMMAEventClothOut
        OnElonaOmakeMMAEventStealItem OnElonaOmakeMMAEventTreasureDigging
        OnElonaOmakeMMAEventReadTreasureMap OnElonaOmakeMMAEventSkillLearned
        OnElonaOmakeMMAEventWeatherChanged OnElonaOmakeMMAEventRagnarok
        OnElonaOmakeMMAEventSisterRagnarok OnElonaOmakeMMAEventPray OnElonaOmakeMMAEventOffer
        OnElonaOmakeMMAEventPrayFailed OnElonaOmakeMMAEventPrayEyth OnElonaOmakeMMAEventPayTax
        OnElonaOmakeMMAEventCooking OnElonaOmakeMMAEventAreaChanged OnElonaOmakeMMAEventHour
        OnElonaOmakeMMAEventGrandmapocalypse OnNostr OnElinAllyCondition OnElinAllyDead
        OnElinCatchFish OnElinMapCharaGenerate OnElinMapEnter OnElinMapItemGenerate
        OnElinPCCondition OnElinPCDead OnElinTarget OnMusicPlayer.SongInfo"),
    (DECISION, "
        OnRequestValues OnGetValues OnJitenBattle OnJitenTagBattle OnMglBattle Send60stair_Call
        Send60stair_Start Send60stair_YourTurnStart Send60stair_Marking Send60stair_DiceRoll
        Send60stair_Dobon Send60stair_YourTurnEnd Send60stair_Goal Send60stair_GameEnd
        Send60stair_GetStatus OnKanadeTeaPartyInfomationRequest OnKanadeTeaParty
        OnKanadeTeaPartyEnd OnPoker OnStampInfo OnStampInfoCall OnSpectrePlugin.Surface
        OnSpectrePlugin.ConfirmCalibration OnSpectrePlugin.Possession OnMahjong OnMahjongResponse
        ShioriEcho.Begin ShioriEcho.End ShioriEcho.GetName ShioriEcho ShioriEcho.GetResult
        ShioriEcho.TabPress ShioriEcho.CommandUpdate ShioriEcho.CommandPrompt
        ShioriEcho.CommandComplete ShioriEcho.CommandHistory.New ShioriEcho.CommandHistory.Update
        ShioriEcho.CommandHistory.Get ShioriEcho.CommandHistory.ForwardIndex OnApplicationExist
        OnApplicationVersion"),
    // UKADOC's resources, apart from those about the engine.
    (RESOURCE, "
        homeurl useorigin1 username sakura.defaultx kero.defaultx char*.defaultx sakura.defaulty
        kero.defaulty char*.defaulty sakura.defaultleft kero.defaultleft char*.defaultleft
        sakura.defaulttop kero.defaulttop char*.defaulttop sakura.recommendsites
        sakura.portalsites kero.recommendsites char*.recommendsites sakura.recommendbuttoncaption
        sakura.portalbuttoncaption kero.recommendbuttoncaption char*.recommendbuttoncaption
        updatebuttoncaption vanishbuttoncaption readmebuttoncaption vanishbuttonvisible
        sakura.popupmenu.visible kero.popupmenu.visible char*.popupmenu.visible
        sakura.popupmenu.type kero.popupmenu.type char*.popupmenu.type
        sakura.popupmenu.applybindtoself kero.popupmenu.applybindtoself
        char*.popupmenu.applybindtoself getaistate getaistateex legacyinterface
        other_homeurl_override menu.sidebar.bitmap.filename menu.background.bitmap.filename
        menu.foreground.bitmap.filename menu.background.font.color.r menu.background.font.color.g
        menu.background.font.color.b menu.foreground.font.color.r menu.foreground.font.color.g
        menu.foreground.font.color.b menu.separator.color.r menu.separator.color.g
        menu.separator.color.b menu.frame.color.r menu.frame.color.g menu.frame.color.b
        menu.disable.font.color.r menu.disable.font.color.g menu.disable.font.color.b
        char*.recommendsites.caption tooltip balloon_tooltip communicatebox.defaultleft
        communicatebox.defaulttop scriptbox.defaultleft scriptbox.defaulttop
        addressbar.defaultleft addressbar.defaulttop teachbox.defaultleft teachbox.defaulttop
        dateinput.defaultleft dateinput.defaulttop timeinput.defaultleft timeinput.defaulttop
        ipinput.defaultleft ipinput.defaulttop sliderinput.defaultleft sliderinput.defaulttop
        passwordinput.defaultleft passwordinput.defaulttop inputbox.defaultleft
        inputbox.defaulttop inputbox.autocomplete property.get property.set *button.caption"),
    // Events that the list above lacks, such as a ghost's own, go by their names.
    (BURST.of_the_mouse(), "
        OnMouseEnter* OnMouseLeave* OnMouseDown* OnMouseUp* OnMouseDrag* OnMouseMultipleClick*"),
    (HAPPENING.of_the_mouse(), "OnMouse*"),
    (NOTICE, "OnSurface* OnNotify* OnOther* OnCache* OnDisplay* OnBasewareUpdat* OnSysResource*"),
    (HAPPENING, "On*"),
];
