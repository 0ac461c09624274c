<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>Loss of cooling</label>
      <or>
        <basic-event name="Valve"/>
        <and><gate name="TrainA"/><gate name="TrainB"/></and>
      </or>
    </define-gate>
    <define-gate name="TrainA">
      <or><basic-event name="PumpA"/><gate name="NoPower"/></or>
    </define-gate>
    <define-gate name="TrainB">
      <or><basic-event name="PumpB"/><gate name="NoPower"/></or>
    </define-gate>
    <define-gate name="NoPower">
      <and><basic-event name="Grid"/><basic-event name="Diesel"/></and>
    </define-gate>
    <define-CCF-group name="Pumps" model="beta-factor">
      <members><basic-event name="PumpA"/><basic-event name="PumpB"/></members>
      <distribution><parameter name="q"/></distribution>
      <factor level="2"><float value="0.1"/></factor>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-parameter name="q"><float value="0.02"/></define-parameter>
    <define-basic-event name="Valve"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="Grid"><float value="0.01"/></define-basic-event>
    <define-basic-event name="Diesel"><float value="0.05"/></define-basic-event>
  </model-data>
</opsa-mef>
