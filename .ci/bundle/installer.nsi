; The installer for Windows. It installs for one user, and so needs no administrator.
; build.py defines VERSION, WORK and INSTALLER.
Unicode true
; Where NSIS has it, 64 bits like the program, so that a Wine without 32 bits can try it.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    Target amd64-unicode
!endif
!include MUI2.nsh

Name Floorwright
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\Floorwright"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!define EDITOR "$INSTDIR\floorwright-editor.exe"
!define CLASSES "Software\Classes"
!define KIND "Floorwright.Project"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Floorwright"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

!define MUI_ICON "${WORK}/floorwright.ico"
!define MUI_UNICON "${WORK}/floorwright.ico"
!define MUI_FINISHPAGE_RUN "${EDITOR}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing, and must not lose its files.
!macro WaitUntilClosed
    ${DoWhile} ${FileExists} "${EDITOR}"
        ClearErrors
        FileOpen $0 "${EDITOR}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        MessageBox MB_RETRYCANCEL "Save your work and close Floorwright first." /SD IDCANCEL IDRETRY +2
        Abort
    ${Loop}
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
    !insertmacro WaitUntilClosed
    ${If} ${FileExists} "${EDITOR}"
        RMDir /r "$INSTDIR\_internal"  ; of an earlier version
    ${EndIf}
    SetOutPath "$INSTDIR"
    File /r "${WORK}/floorwright/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS"  ; where the menu entry starts
    CreateShortcut "$SMPROGRAMS\Floorwright.lnk" "${EDITOR}"

    WriteRegStr HKCU "${CLASSES}\.floor" "" "${KIND}"
    WriteRegStr HKCU "${CLASSES}\${KIND}" "" "Floorwright project"
    WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${EDITOR},0"
    WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${EDITOR}" "%1"'
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${UNINSTALL}" DisplayName Floorwright
    WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${EDITOR}"
    WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
    WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
SectionEnd

; Projects, settings, the user's library and recovery files stay.
Section Uninstall
    !insertmacro WaitUntilClosed
    !include "${WORK}/remove.nsh"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Floorwright.lnk"
    ReadRegStr $0 HKCU "${CLASSES}\.floor" ""
    ${If} $0 == "${KIND}"
        DeleteRegKey HKCU "${CLASSES}\.floor"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${KIND}"
    DeleteRegKey HKCU "${UNINSTALL}"
    !insertmacro AnnounceFileTypes
SectionEnd
