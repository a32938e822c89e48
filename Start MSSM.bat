@echo off
rem Double-click to open the dashboard. The work is done in launcher\start.py.
setlocal
title MSSM
if not exist "%~dp0launcher\start.py" goto not_unzipped
set "PYTHON=py -3"
call %PYTHON% -c pass >nul 2>&1 || set "PYTHON=python"
call %PYTHON% -c pass >nul 2>&1 || goto no_python
call %PYTHON% "%~dp0launcher\start.py" %* || goto failed
exit /b 0

:not_unzipped
echo This file needs the rest of its folder. Unzip or copy the whole folder, and double-click it there.
goto failed

:no_python
echo MSSM needs Python 3.11 to 3.14, 64-bit. Install it from python.org, and double-click this file again.

:failed
pause
exit /b 1
