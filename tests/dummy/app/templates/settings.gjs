import Checkbox from '../components/checkbox';
import DraftForm from '../components/draft-form';
import Field from '../components/field';

<template>
  <h1>Settings</h1>
  <p class="lede">Two singular resources, read and saved at <code>/api/settings</code> and <code>/api/user</code>.</p>

  <DraftForm @record={{@model.settings}} @subject="the settings" class="card" aria-label="Workspace" as |settings|>
    <label>Workspace name <Field @record={{settings}} @name="workspace" @required={{true}} /></label>
    <label>Tasks on a page
      <Field @record={{settings}} @name="pageSize" @type="number" @required={{true}} min="1" /></label>
    <label class="inline"><Checkbox @record={{settings}} @name="showDone" /> Show finished tasks in projects</label>
  </DraftForm>

  <DraftForm @record={{@model.user}} @subject="your name" class="card" aria-label="Profile" as |user|>
    <label>Your name <Field @record={{user}} @name="name" @required={{true}} /></label>
  </DraftForm>
</template>
